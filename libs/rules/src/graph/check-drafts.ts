import { NOT_A_RECORD, valueOf } from '#contracts';
import type { ChunkCounts, Fault, Finding, Operation, Properties } from '#contracts';
import { MUTATION_TYPE, isRootType, own } from '#dictionary';
import type { Dictionary, RecordType } from '#dictionary';
import { PatternMatcher } from '../pattern-matcher.js';
import { quote, shown } from '../quote.js';
import { withReaderFaults } from '../reader-faults.js';
import { recordReaders } from '../record-reader.js';
import { Suggester } from '../suggester.js';
import { unknownType } from '../unknown-type.js';
import type { CheckContext } from '../value-readers.js';
import { advise } from './advice.js';
import { LONGEST_KEY, error, hasError, readUuid } from './draft.js';
import type { Draft } from './draft.js';
import { FaultBudget } from './fault-budget.js';
import { readReferences } from './read-references.js';

export interface CheckedDrafts {
  counts: ChunkCounts;
  findings: Finding[];
  /** One for each operation: the ledger reports a bad record's broken links too. */
  drafts: Draft[];
}

/** With the hash of the dictionary that they were checked against. */
export type CheckedUnder = CheckedDrafts & { dictionary: string };

const FAULT_CHARACTERS_PER_CHUNK = 5_000_000;

// A few milliseconds of each.
const QUICK = { comparisons: 20_000, patternMilliseconds: 20, longestMatched: 200 };

/** Checks each operation on its own, under a graph dictionary. */
export function checkDrafts(dictionary: Dictionary, operations: Operation[]): CheckedDrafts {
  return checkWithin(exactContext(), dictionary, operations);
}

/** For a thread that serves requests. Undefined where suggestions or patterns would take long. */
export function checkDraftsIfQuick(
  dictionary: Dictionary,
  operations: Operation[],
): CheckedDrafts | undefined {
  const suggester = new Suggester(QUICK.comparisons);
  const patterns = new PatternMatcher(QUICK.patternMilliseconds, QUICK.longestMatched);
  const checked = checkWithin(exactContext(suggester, patterns), dictionary, operations);
  return suggester.gaveUp || patterns.gaveUp ? undefined : checked;
}

function exactContext(suggester = new Suggester(), patterns = new PatternMatcher()): CheckContext {
  return { receivedAt: Infinity, suggester, exact: { patterns } };
}

function checkWithin(
  context: CheckContext,
  dictionary: Dictionary,
  operations: Operation[],
): CheckedDrafts {
  const readerOf = recordReaders(dictionary, context);
  const budget = new FaultBudget(FAULT_CHARACTERS_PER_CHUNK);
  const counts: ChunkCounts = { puts: 0, deletes: 0, errors: 0, warnings: 0 };
  const findings: Finding[] = [];

  const drafts = operations.map((operation) => {
    const { op, position } = operation;
    const type = shown(operation.layout.type);
    const faults: Fault[] = [];
    const draft: Draft = {
      type,
      position,
      id: readId(operation, faults),
      properties: {},
      links: {},
    };
    if (op === 'put') {
      const reader = readerOf(type);
      if (isRootType(type)) {
        draft.projectId = valueOf(operation, 'project_id');
        draft.properties = rootProperties(operation, dictionary.types[type]!);
      } else if (reader) {
        reader.readAll(operation, faults);
        fillDraft(dictionary, reader.type, operation, draft, faults);
      } else {
        const isRecord = type !== NOT_A_RECORD;
        faults.push({ ...unknownType(type, dictionary), field: isRecord ? 'type' : undefined });
        draft.type = isRecord ? type : '';
        draft.properties.submitter_id = valueOf(operation, 'submitter_id');
      }
    }
    const all = withReaderFaults(operation, faults);
    if (
      type === MUTATION_TYPE &&
      !draft.properties.submitter_id &&
      hasError(operation.faults ?? [])
    )
      draft.keyless = true;
    if (!hasError(all)) counts[op === 'put' ? 'puts' : 'deletes']++;
    for (const fault of budget.keep(all)) {
      findings.push({ ...fault, op, type, position });
      counts[fault.severity === 'error' ? 'errors' : 'warnings']++;
    }
    return draft;
  });
  return { counts, findings, drafts };
}

/** Checks the properties of a program or a project, which no transaction writes. */
export function checkProperties(dictionary: Dictionary, operation: Operation): Fault[] {
  const faults: Fault[] = [];
  recordReaders(dictionary, exactContext())(operation.layout.type)?.readAll(operation, faults);
  return faults;
}

function readId(operation: Operation, faults: Fault[]): string | undefined {
  const given = valueOf(operation, 'id');
  const id = readUuid(given);
  if (given !== undefined && !id)
    faults.push(error('invalid_id', 'id', `id ${quote(given)} is not a UUID.`));
  return id;
}

/** Unchecked, since the ledger takes them only where they equal what is stored. */
function rootProperties({ layout, values }: Operation, { links }: RecordType): Properties {
  const given = layout.properties.map((name, column) => [name, values[column]] as const);
  return Object.fromEntries(
    given.filter(([name]) => name !== 'id' && name !== 'project_id' && !own(links, name)),
  );
}

function fillDraft(
  dictionary: Dictionary,
  type: RecordType,
  operation: Operation,
  draft: Draft,
  faults: Fault[],
): void {
  const { layout, values } = operation;
  for (let column = 0; column < values.length; column++) {
    const name = layout.properties[column]!;
    const given = values[column];
    const link = own(type.links, name);
    if (Object.hasOwn(type.properties, name)) {
      draft.properties[name] = given;
    } else if (link && given === null && dictionary.graph?.dialect === 'gen3') {
      draft.links[name] = null;
    } else if (link) {
      draft.links[name] = readReferences(
        name,
        given,
        link.target,
        layout.fromTable ?? false,
        dictionary,
        faults,
      );
    } else if (name === 'project_id') {
      draft.projectId = given ?? undefined;
    }
  }
  for (const name of type.key) {
    const value = draft.properties[name];
    if (value === '') faults.push(error('required', name, `${name} is empty.`));
    if (typeof value === 'string' && value.length > LONGEST_KEY)
      faults.push(error('too_long', name, `${name} is longer than ${LONGEST_KEY} characters.`));
  }
  advise(type, draft.properties, layout.partial ?? false, faults);
}
