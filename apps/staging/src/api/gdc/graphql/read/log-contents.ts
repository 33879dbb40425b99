import { LINK_SEPARATOR } from '#contracts';
import type {
  Operation,
  SubmittedDocument,
  TransactionOutcome,
  TransactionRequest,
} from '#contracts';
import { unpackJson } from '#formats';
import { documentEnvelopes, readDocuments } from '#gdc';
import type { Envelope } from '#gdc';
import type { LogEntry } from './log-entry.js';
import { byPlace } from './reading.js';
import type { Reading } from './reading.js';
import type { Page } from './selection.js';
import { Statement, pinned } from './statement.js';

interface Parts {
  request: TransactionRequest;
  documents: SubmittedDocument[];
  /** Null while the transaction is pending. */
  outcome: TransactionOutcome | null;
}

export interface Snapshot {
  id: string;
  transaction_id: number;
  action: string;
  old_props: string;
  new_props: string;
}

// The documents passed the site's limits when they came.
const NO_LIMITS = { maxDepth: Infinity, maxValues: Infinity };

const known = new WeakMap<LogEntry, Partial<Parts>>();

/** Reads one of the large columns for the entries that lack it, in one statement. */
export async function loadPart<Name extends keyof Parts>(
  reading: Reading,
  entries: LogEntry[],
  column: Name,
): Promise<(entry: LogEntry) => Parts[Name]> {
  const lacking = [...new Set(entries)].filter((entry) => !(column in (known.get(entry) ?? {})));
  if (lacking.length > 0) {
    const statement = statementFor(lacking);
    // These rows were counted when they were listed.
    reading.budget.rows.left += lacking.length;
    const rows = await reading.fetch<{ place: number; part: Buffer | string | null }>(
      statement,
      `SELECT place, (SELECT ${column} FROM transactions WHERE id = wanted.number) AS part
       FROM ${entryRows(statement, lacking, 'id')}`,
      'octet_length(part)',
    );
    for (const { place, part } of rows) {
      const entry = lacking[place - 1]!;
      known.set(entry, { ...known.get(entry), [column]: await parse(reading, part) });
    }
  }
  return (entry) => (known.get(entry) as Parts)[column];
}

/** The reply to each document of an entry. There are none while it is pending. */
export async function loadEnvelopes(
  reading: Reading,
  entries: LogEntry[],
): Promise<(entry: LogEntry) => Envelope[]> {
  const requestOf = await loadPart(reading, entries, 'request');
  const outcomeOf = await loadPart(reading, entries, 'outcome');
  return onceEach((entry) => {
    const [{ id, state, owner }, request, outcome] = [entry, requestOf(entry), outcomeOf(entry)];
    return outcome
      ? documentEnvelopes({ id, state, request, outcome }, owner.project.project_id)
      : [];
  });
}

/** The entities that were sent, as one JSON array whatever the formats of their documents. */
export async function loadCanonicalJson(
  reading: Reading,
  entries: LogEntry[],
): Promise<(entry: LogEntry) => string> {
  const requestOf = await loadPart(reading, entries, 'request');
  const documentsOf = await loadPart(reading, entries, 'documents');
  return (entry) => {
    const { dictionary } = entry.owner;
    const read = readDocuments(documentsOf(entry), requestOf(entry), dictionary, NO_LIMITS);
    return JSON.stringify(read.operations.map(entityOf), (key, value: unknown) =>
      key === LINK_SEPARATOR ? undefined : value,
    );
  };
}

export function onceEach<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new Map<Key, Value>();
  return (key) => (made.has(key) ? made : made.set(key, make(key))).get(key)!;
}

/** The versions that each entry's commit closed and opened. */
export async function snapshotsOf(
  reading: Reading,
  entries: LogEntry[],
  page: Page,
): Promise<Snapshot[][]> {
  const statement = statementFor(entries);
  const versions = (column: string): string => `(
    SELECT record_id, properties FROM record_versions
    WHERE project_id = wanted.home AND ${pinned(column, 'wanted.number')} AND ${column} > 0 OFFSET 0)`;
  const rows = await reading.fetch<{ place: number; id: string; old?: string; new?: string }>(
    statement,
    `SELECT place, page.* FROM ${entryRows(statement, entries, 'commit_number')}, LATERAL (
       SELECT record_id AS id, closed.properties AS old, opened.properties AS new
       FROM ${versions('valid_to')} AS closed FULL JOIN ${versions('valid_from')} AS opened USING (record_id)
       ORDER BY record_id ${statement.page(page)}
     ) AS page`,
    'coalesce(octet_length(old), 0) + coalesce(octet_length(new), 0)',
  );
  return byPlace(entries.length, rows, (row) => ({
    id: row.id,
    transaction_id: entries[row.place - 1]!.id,
    action: row.old ? (row.new ? 'update' : 'delete') : 'create',
    old_props: row.old ?? '{}',
    new_props: row.new ?? '{}',
  }));
}

function statementFor(entries: LogEntry[]): Statement {
  return new Statement([...new Set(entries.map(({ owner }) => owner))]);
}

function entryRows(statement: Statement, entries: LogEntry[], by: 'id' | 'commit_number'): string {
  const column = (of: (entry: LogEntry) => unknown): string =>
    statement.value(entries.map(of), 'int[]');
  return `(
    SELECT home, number, place::int
    FROM unnest(${column(({ owner }) => owner.project.id)}, ${column((entry) => entry[by])})
      WITH ORDINALITY AS given (home, number, place)
  ) AS wanted`;
}

async function parse({ budget }: Reading, part: Buffer | string | null): Promise<unknown> {
  if (!Buffer.isBuffer(part)) return JSON.parse(part ?? 'null');
  // Gzip ends with the size of what it holds.
  budget.bytes.spend(part.readUInt32LE(part.length - 4));
  return JSON.parse((await unpackJson(part)).toString());
}

function entityOf({ layout: { type, properties }, values }: Operation): object {
  const given = properties.map((name, index) => [name, values[index]] as const);
  return { ...(type && { type }), ...Object.fromEntries(given) };
}
