import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import { SearchSettings } from '../../apps/search/src/search-settings.js';
import { Snapshots } from '../../apps/search/src/store/snapshots.js';
import { Store } from '../../apps/search/src/store/store.js';

/** A real store with these projects, numbered from 1 and called TEST-P1 and so on. */
export async function storeOf(
  given: { dictionary: any; records: any[] }[],
  prepare?: (store: Store) => void,
) {
  const store = new Store(new SearchSettings());
  prepare?.(store);
  await store.onModuleInit();
  const dictionaries: any[] = [];
  const commits = given.map(() => 0);
  const apply = (project: number, changes: any[], dictionary = given[project - 1]!.dictionary) => {
    const commit = ++commits[project - 1]!;
    const position = { project, commit, dictionary: String(dictionaries.push(dictionary) - 1) };
    const lines = changes.map(
      (each) => `${JSON.stringify({ change: 'added', id: randomUUID(), ...each })}\n`,
    );
    return store.apply(
      position,
      dictionary,
      Readable.from(lines).map((line) => Buffer.from(line)),
      commit === 1,
    );
  };
  for (const [index, { records }] of given.entries()) await apply(index + 1, records);
  const projects = given.map((_, index) => {
    const code = `P${index + 1}`;
    return {
      id: index + 1,
      project_id: `TEST-${code}`,
      program: 'TEST',
      code,
      name: code,
      suspended: false,
    };
  });
  const snapshots = new Snapshots(store, (hash) => Promise.resolve(dictionaries[Number(hash)]));
  return {
    store,
    apply,
    /** `visible` are the numbers of the projects that the caller may read. */
    read: (work: (snapshot: any) => Promise<any>, visible?: number[]) =>
      snapshots.read(
        projects
          .filter(({ id }) => visible?.includes(id) ?? true)
          .map((project) => ({
            project,
            copy: project.id,
            life: { state: 'open', released: false },
          })),
        new AbortController().signal,
        work,
      ),
    close: () => store.onApplicationShutdown(),
  };
}
