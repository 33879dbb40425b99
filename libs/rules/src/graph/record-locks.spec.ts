import fc from 'fast-check';
import { toOperations } from '#contracts';
import { checkDrafts } from './check-drafts.js';
import { parentsBy } from './graph-reader.js';
import { planTransaction } from './plan-transaction.js';
import { movedOn } from './record-states.js';
import { keyTextsOf } from './unique-keys.js';

const system = (values, fallback?) => ({ type: 'string', system: true, values, default: fallback });
const state = system(['validated', 'submitted', 'released'], 'validated');
const named = { submitter_id: { type: 'string' }, note: { type: 'string' }, state };
const toFiles = { files: { target: 'file', backref: 'below', multiplicity: 'many_to_many' } };
const FILE_STATES = ['registered', 'uploading', 'validated', 'submitted', 'released', 'error'];

const dictionary: any = {
  graph: { dialect: 'gdc' },
  code_lists: {},
  types: {
    file: {
      key: ['submitter_id'],
      category: 'data_file',
      links: toFiles,
      properties: {
        ...named,
        md5sum: { type: 'string' },
        file_size: { type: 'integer' },
        file_state: system(FILE_STATES, 'registered'),
        error_type: system(['md5sum']),
      },
    },
    remark: { key: ['submitter_id'], links: toFiles, properties: named },
  },
};

const idOf = (number) => `00000000-0000-4000-8000-${String(number).padStart(12, '0')}`;
const record = (type, number, properties = {}) => ({
  id: idOf(number),
  type,
  properties: { submitter_id: `R${number}`, state: 'validated', ...properties } as any,
});
const aFile = (file_state, more = {}) =>
  record('file', 1, { md5sum: 'a', file_size: 1, file_state, ...more });

/** `kept` says why each record that has a reason cannot be deleted. */
async function plan(stored, drafts, request: any = { intent: 'upsert' }, kept = {}) {
  let drawn = 100;
  const { writes, successions, describe } = await planTransaction(drafts, {
    dictionary,
    request,
    projectId: 'P-Q',
    roots: [],
    now: 'now',
    newId: () => idOf(drawn++),
    kept: async () => new Map(Object.entries<any>(kept)),
    reader: {
      records: async (ids, keys) =>
        stored.filter(
          ({ id, type, properties }) =>
            ids.includes(id) ||
            keyTextsOf(dictionary, type, properties).some((key) => keys.includes(key)),
        ),
      edgesTo: async (parents) =>
        stored.flatMap((child) =>
          parentsBy(child.properties, 'files')
            .filter((id) => parents.includes(id))
            .map((id) => ({ child, link: 'files', parent: { id, type: 'file' } })),
        ),
      onlyChildren: async () => [],
      ancestors: async () => [],
    },
  });
  const { records } = describe();
  const codes = records.flatMap(({ faults = [] }) => faults.map(({ code }) => code));
  return { writes, successions, records, codes };
}

const puts = (...entities) =>
  checkDrafts(
    dictionary,
    toOperations(entities.map(({ type, ...properties }) => ({ op: 'put', type, properties }))),
  );
const putFile = (more) => puts({ type: 'file', submitter_id: 'R1', ...more });
const byId = { drafts: [{ type: '', id: idOf(1), properties: {}, links: {} }], findings: [] };
const SUBMITTED = { [idOf(1)]: 'submitted' };

test.each([{ md5sum: 'b' }, { file_size: 2 }])('%j has a file wait for new bytes', async (more) => {
  const { writes } = await plan([aFile('error', { error_type: 'md5sum' })], putFile(more));
  expect(writes![0].after).toEqual({
    ...aFile('registered', more).properties,
    updated_datetime: 'now',
  });
});

test('a file cannot change while its bytes arrive, though it can be sent again as it is', async () => {
  const stored = [aFile('uploading')];
  expect((await plan(stored, putFile({ note: 'x' }))).codes).toEqual(['file_busy']);
  expect((await plan(stored, putFile({ md5sum: 'a' }))).writes).toEqual([]);
});

test.each([
  ['registered', undefined, []],
  ['uploading', undefined, ['file_busy']],
  ['validated', undefined, ['file_busy']],
  ['registered', 'successor', ['submitted']],
  ['released', 'submitted', ['submitted']],
])('deleting a file that is %s, kept as %s, gives %j', async (fileState, reason, codes) => {
  const kept = { [idOf(1)]: reason };
  expect((await plan([aFile(fileState)], byId, { intent: 'delete' }, kept)).codes).toEqual(codes);
});

test('a released file keeps its id and its bytes through other edits', async () => {
  const stored = [aFile('released', { state: 'released' })];
  expect((await plan(stored, putFile({ md5sum: 'A' }), undefined, SUBMITTED)).writes).toMatchObject(
    [{ id: idOf(1), after: { state: 'validated', file_state: 'released' } }],
  );
  const clear = { intent: 'clear', fields: ['md5sum'] };
  expect((await plan(stored, byId, clear, SUBMITTED)).codes).toEqual(['submitted']);
});

test('whichever submitted files get new bytes, the graph keeps its shape under new ids', async () => {
  const NUMBERS = [0, 1, 2, 3, 4, 5];
  const node = fc.record({
    parents: fc.subarray([0, 1, 2, 3]),
    sent: fc.constantFrom<any>(undefined, {}, { note: 'x' }, { md5sum: 'b' }),
  });
  const shapeOf = (records) => {
    const names = new Map(records.map(({ id, properties }) => [id, properties.submitter_id]));
    const lines = records.map(({ id, properties }) =>
      [id, ...parentsBy(properties, 'files')].map((each) => names.get(each)).join(),
    );
    return lines.sort();
  };
  await fc.assert(
    fc.asyncProperty(fc.tuple(...NUMBERS.map(() => node)), async (nodes) => {
      const stored = nodes.map(({ parents }, number) => {
        const files = parents.filter((each) => each !== number).map((each) => ({ id: idOf(each) }));
        const common = { state: 'released', ...(files.length > 0 && { files }) };
        return number < 4
          ? record('file', number, { ...common, md5sum: 'a', file_state: 'released' })
          : record('remark', number, common);
      });
      const sent = stored.flatMap(({ type }, number) => {
        const more = nodes[number].sent;
        const fits = more && (type === 'file' || !more.md5sum);
        return fits ? [{ type, submitter_id: `R${number}`, ...more }] : [];
      });
      const kept = Object.fromEntries(stored.map(({ id }) => [id, 'submitted']));
      const { writes, successions, records } = await plan(stored, puts(...sent), undefined, kept);

      const left = new Map<string, any>(stored.map((each) => [each.id, each]));
      for (const { id, after } of writes!) {
        if (after) left.set(id, { id, properties: after });
        else left.delete(id);
        expect(after?.state ?? 'validated').toBe('validated');
      }
      expect(new Set(writes!.map(({ id }) => id)).size).toBe(writes!.length);
      expect(shapeOf([...left.values()])).toEqual(shapeOf(stored));
      expect(records.map(({ action }) => action)).toEqual(
        sent.map(({ md5sum }) => (md5sum ? 'version' : 'update')),
      );
      expect(successions.map(({ id, successor }) => [left.has(id), left.get(successor)])).toEqual(
        records
          .filter(({ action }) => action === 'version')
          .map(({ id }) => [
            false,
            { id, properties: expect.objectContaining({ md5sum: 'b', file_state: 'registered' }) },
          ]),
      );
    }),
  );
});

describe('states move on', () => {
  const { file } = dictionary.types;
  const withState = (property) => ({ key: [], properties: { state: property } });

  test('together, but never for bytes that are not there, and never back', () => {
    expect(movedOn(file, { state: 'validated', file_state: 'submitted' }, 'released')).toEqual({
      state: 'released',
      file_state: 'released',
    });
    expect(movedOn(file, { file_state: 'registered' }, 'submitted')).toEqual({
      state: 'submitted',
      file_state: 'registered',
    });
    expect(movedOn(file, { state: 'released' }, 'submitted')).toBeUndefined();
  });

  test('as far as the dictionary has words, and only where the server sets them', () => {
    const short = withState({ ...system(['live']), or: [system(['validated', 'submitted'])] });
    expect(movedOn(short, { state: 'validated' }, 'released')).toEqual({ state: 'submitted' });
    expect(movedOn(withState({ type: 'string' }), {}, 'released')).toBeUndefined();
  });
});
