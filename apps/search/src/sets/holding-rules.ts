import { Refusal } from '#contracts';
import { leadsTo, referencesOf } from './references.js';
import { familyOf, nameKey, staysInProject } from './saved-set.js';
import type { Draft } from './saved-set.js';
import type { Holding } from './set-rows.js';

// What must hold across all of one client's sets and cohorts.

const MOST_FILTER_BYTES = 1024 * 1024;
/** One of these has the same id in every project. */
const SPAN_PROJECTS = ['gene', 'ssm'];

export function namesakeOf(draft: Draft, holdings: Holding[]): Holding | undefined {
  if (draft.kind === 'set') return undefined;
  const key = nameKey(draft.name!);
  return holdings.find(({ id, name_key }) => name_key === key && id !== draft.id);
}

export function checkDraft(draft: Draft, holdings: Holding[]): void {
  const namesake = namesakeOf(draft, holdings);
  if (namesake) {
    const message = `You have a cohort named ${JSON.stringify(namesake.name)}. Names ignore letter case.`;
    throw new Refusal('conflict', 'name_taken', message);
  }
  if (Buffer.byteLength(JSON.stringify(draft.filter ?? null)) > MOST_FILTER_BYTES) {
    const message = `A cohort's filter is limited to ${MOST_FILTER_BYTES} bytes. Put long lists in a set.`;
    throw new Refusal('too_large', 'filter_too_large', message);
  }
  if (draft.sharedWith && SPAN_PROJECTS.includes(draft.type) && !staysInProject(draft)) {
    const message = `Which ${draft.type}s it holds could tell of other projects. To share it, set "projects" to just the one that it is shared with.`;
    throw new Refusal('invalid', 'spans_projects', message);
  }
  if (draft.kind !== 'dynamic') return;

  const uses = new Map(holdings.map((each) => [each.id, each.uses]));
  const named = referencesOf(draft.filter);
  const foreign = named.find((id) => !uses.has(id));
  if (foreign !== undefined) {
    const message = `A dynamic cohort can name only your own sets and cohorts, and ${JSON.stringify(foreign)} is not one. Copy it into a set, or freeze the cohort.`;
    throw new Refusal('invalid', 'foreign_set', message);
  }
  if (leadsTo(named, draft.id, uses))
    throw new Refusal(
      'invalid',
      'cohort_cycle',
      'The filter would make the cohort depend on itself.',
    );
}

export function checkUnused(id: string, holdings: Holding[]): void {
  const user = holdings.find(({ uses }) => uses.includes(id));
  if (!user) return;
  const message = `The dynamic cohort ${JSON.stringify(user.name)} names it. Change, freeze or delete that first.`;
  throw new Refusal('conflict', 'in_use', message);
}

/** The temporary sets to drop as `draft` is stored. Refuses if that leaves no room for it. */
export function makeRoom(draft: Draft, holdings: Holding[], limit: number): string[] {
  const family = familyOf(draft);
  const others = holdings.filter((each) => familyOf(each) === family);
  if (others.some(({ id }) => id === draft.id)) return [];
  const used = new Set(holdings.flatMap(({ uses }) => uses));
  const spare = others.filter(({ id, temporary }) => temporary && !used.has(id));
  const excess = others.length + 1 - limit;
  if (excess > spare.length) {
    const message = `You have reached the limit of ${limit} ${family}s. Delete one first.`;
    throw new Refusal('conflict', `too_many_${family}s`, message);
  }
  return spare.filter(({ stale }, at) => stale || at < excess).map(({ id }) => id);
}
