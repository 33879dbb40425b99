import { isDeepStrictEqual } from 'node:util';
import type {
  Finding,
  Properties,
  RecordOutcome,
  RecordReference,
  TransactionOutcome,
} from '#contracts';
import { isRootType, own } from '#dictionary';
import type { CheckedDrafts } from './check-drafts.js';
import { hasError } from './draft.js';
import type { Draft } from './draft.js';
import type { Entry, GuardedRecord, Setting } from './entry.js';
import { FaultBudget } from './fault-budget.js';
import type { RecordWrite } from './index-changes.js';
import { findTargets, planClears, planDeletes } from './plan-deletes.js';
import { planPuts } from './plan-puts.js';
import { applyRecordLocks } from './record-locks.js';
import { markEdited } from './record-states.js';
import { readAncestors, relatedCases } from './related-cases.js';
import { checkRootEntries } from './root-entries.js';
import { planSuccessions } from './successors.js';
import { checkTypeRules } from './type-rules.js';
import { keyTextsOf, keysOf } from './unique-keys.js';

const FAULT_CHARACTERS = 30_000_000;

/** A submitted file, and the new record that takes its place. */
export interface Succession {
  id: string;
  successor: string;
}

export interface Plan {
  /** Left to the caller, which can start the writes first. It reads nothing more. */
  describe: () => TransactionOutcome;
  /** Undefined when the transaction fails. A record that would not change has no write. */
  writes?: RecordWrite[];
  unchanged: RecordReference[];
  successions: Succession[];
}

/** Makes every check across records, on bad records too, and says what a commit would write. */
export async function planTransaction(
  { drafts, findings }: Pick<CheckedDrafts, 'drafts' | 'findings'>,
  setting: Setting,
): Promise<Plan> {
  const { intent, fields = [] } = setting.request;
  const entries = toEntries(drafts, findings, setting);
  const byIdOnly = intent === 'delete' || intent === 'clear';
  const stored = await (byIdOnly ? findTargets : planPuts)(entries, setting);
  checkRootEntries(entries, setting);
  if (intent === 'clear') planClears(entries, fields);
  checkTypeRules(entries, setting.dictionary);
  await applyRecordLocks(entries, setting);
  const implied = await (intent === 'delete' ? planDeletes : planSuccessions)(entries, setting);
  await setting.guard?.(entries.filter(({ definition }) => definition).map(guarded));

  const ancestors = await readAncestors(stored, setting);
  const fails = entries.some(({ faults }) => hasError(faults));
  const describe = (): TransactionOutcome => {
    const { cases, ofEntries } = relatedCases(entries, stored, ancestors, setting.dictionary);
    const budget = new FaultBudget(FAULT_CHARACTERS);
    for (const entry of entries) entry.faults = budget.keep(entry.faults);
    const records = entries.map((entry) =>
      outcomeOf(entry, ofEntries[entry.position]!, fails, setting),
    );
    return { records, cases, errors: [] };
  };
  if (fails) return { describe, unchanged: [], successions: [] };

  const writes = implied;
  const successions: Succession[] = [];
  const unchanged: RecordReference[] = [];
  for (const { id, position, draft, before, predecessor, after } of entries) {
    if (isRootType(draft.type)) continue;
    if (predecessor) successions.push({ id: predecessor.id, successor: id! });
    if (before && isDeepStrictEqual(before.properties, after)) unchanged.push(before);
    else
      writes.push({
        id: id!,
        type: before?.type ?? draft.type,
        position: draft.position ?? position,
        submission: draft.submission,
        before: before?.properties,
        after,
      });
  }
  for (const { type, before, after } of writes) {
    if (after && before) markEdited(setting.dictionary.types[type]!, after);
    if (after && !before) after.created_datetime = setting.now;
    if (after) after.updated_datetime = setting.now;
  }
  return { describe, writes, unchanged, successions };
}

function toEntries(drafts: Draft[], findings: Finding[], { dictionary }: Setting): Entry[] {
  const entries = drafts.map((draft, position): Entry => {
    const definition = isRootType(draft.type) ? undefined : own(dictionary.types, draft.type);
    const keys = keyTextsOf(dictionary, draft.type, draft.properties);
    return {
      position,
      draft,
      definition,
      keys,
      faults: [],
      id: undefined,
      before: undefined,
      predecessor: undefined,
      after: undefined,
    };
  });
  for (const { position, code, severity, message, field, suggestion } of findings)
    entries[position!]!.faults.push({ code, severity, message, field, suggestion });
  return entries;
}

function guarded({ id, draft, before, after, faults }: Entry): GuardedRecord {
  return { id, type: before?.type ?? draft.type, before: before?.properties, after, faults };
}

function outcomeOf(
  entry: Entry,
  cases: number[],
  fails: boolean,
  { dictionary }: Setting,
): RecordOutcome {
  const { draft, before, after, faults } = entry;
  const type = before?.type ?? draft.type;
  const properties: Properties = after ?? before?.properties ?? draft.properties;
  const keys = keysOf(dictionary, type, properties);
  const invalid = hasError(faults);
  const action = before ? (after ? 'update' : 'delete') : entry.predecessor ? 'version' : 'create';
  return {
    type: type || null,
    // An id that we drew for a record that is not created would name nothing.
    id: (fails && (invalid || !before) ? draft.id : entry.id) ?? null,
    action: invalid ? null : action,
    keys: keys.length > 0 ? keys : [{ submitter_id: properties.submitter_id ?? null }],
    cases,
    faults: faults.length > 0 ? faults : undefined,
  };
}
