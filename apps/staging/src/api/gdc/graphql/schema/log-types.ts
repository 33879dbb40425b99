import {
  GraphQLBoolean,
  GraphQLID,
  GraphQLInt,
  GraphQLList,
  GraphQLObjectType,
  GraphQLString,
} from 'graphql';
import type { GraphQLOutputType } from 'graphql';
import type { SubmittedDocument } from '#contracts';
import { didYouMean } from '#dictionary';
import type { Envelope } from '#gdc';
import { badQuery } from '../limits.js';
import { lazily } from '../query/batch-field.js';
import type { Arguments, Field, Loader } from '../query/batch-field.js';
import type { LiveRecord } from '../read/live-record.js';
import {
  loadCanonicalJson,
  loadEnvelopes,
  loadPart,
  onceEach,
  snapshotsOf,
} from '../read/log-contents.js';
import { ROLE_OF, typeOfRole } from '../read/log-entry.js';
import type { LogEntry } from '../read/log-entry.js';
import { LOG_ORDERS, countLog, listLog } from '../read/read-log.js';
import type { LogSelection } from '../read/read-log.js';
import type { Reading } from '../read/reading.js';
import { ORDER_ARGUMENTS, PAGE_ARGUMENTS, listOf, readOrder, readPage } from './paging.js';
import { RELATED_CASE, RESPONSE, RESPONSE_TYPES, derived, fieldsOf } from './response-types.js';
import { TEXTS, asText } from './values.js';

/** The document at one index of a transaction. */
interface LogDocument {
  entry: LogEntry;
  index: number;
  name: string | null;
}

/** `load` reads what the sources need, and gives a function for the value of one. */
function loaded<Source>(
  type: GraphQLOutputType,
  load: (reading: Reading, sources: Source[]) => Promise<(source: Source) => unknown>,
): Field<Source> {
  const loader: Loader<Source> = async (sources, reading) =>
    lazily(sources, onceEach(await load(reading, sources)));
  return { type, extensions: { prepare: () => loader } };
}

function ofSubmitted(
  type: GraphQLOutputType,
  read: (document: SubmittedDocument) => unknown,
): Field<LogDocument> {
  return loaded(type, async (reading, documents) => {
    const documentsOf = await loadPart(reading, entriesOf(documents), 'documents');
    return ({ entry, index }) => read(documentsOf(entry)[index]!);
  });
}

function ofResponse(
  type: GraphQLOutputType,
  read: (envelope?: Envelope) => unknown,
): Field<LogDocument> {
  return loaded(type, async (reading, documents) => {
    const envelopesOf = await loadEnvelopes(reading, entriesOf(documents));
    return ({ entry, index }) => read(envelopesOf(entry)[index]);
  });
}

function entriesOf(documents: LogDocument[]): LogEntry[] {
  return documents.map(({ entry }) => entry);
}

const SNAPSHOT = new GraphQLObjectType({
  name: 'TransactionSnapshot',
  description: 'A record that a transaction changed, with its properties as JSON.',
  fields: {
    id: { type: GraphQLID },
    transaction_id: { type: GraphQLInt },
    ...fieldsOf(GraphQLString, 'action', 'old_props', 'new_props'),
  },
});

const DOCUMENT = new GraphQLObjectType<LogDocument>({
  name: 'TransactionDocument',
  fields: {
    id: derived(GraphQLID, ({ entry, index }) => `${entry.id}.${index + 1}`),
    transaction_id: derived(GraphQLID, ({ entry }) => String(entry.id)),
    name: { type: GraphQLString },
    doc_format: ofSubmitted(GraphQLString, ({ format }) => format),
    doc: ofSubmitted(GraphQLString, ({ text }) => text),
    doc_size: ofSubmitted(GraphQLInt, ({ text }) => Buffer.byteLength(text)),
    response_json: ofResponse(GraphQLString, asText),
    response: ofResponse(RESPONSE, (envelope) => envelope),
  },
});

const ENTRY = new GraphQLObjectType<LogEntry>({
  name: 'TransactionLog',
  fields: {
    id: derived(GraphQLID, ({ id }) => String(id)),
    type: derived(GraphQLString, ({ intent }) => typeOfRole(ROLE_OF[intent])),
    role: derived(GraphQLString, ({ intent }) => ROLE_OF[intent]),
    state: { type: GraphQLString, description: 'PENDING, SUCCEEDED, FAILED or ERRORED.' },
    is_dry_run: derived(GraphQLBoolean, (entry) => entry.dry_run),
    ...fieldsOf(GraphQLBoolean, 'closed', 'committable'),
    committed_by: derived(GraphQLID, (entry) => asText(entry.committed_by)),
    submitter: derived(GraphQLString, (entry) => entry.submitted_by),
    program: derived(GraphQLString, ({ owner }) => owner.project.program),
    project: derived(GraphQLString, ({ owner }) => owner.project.code),
    project_id: derived(GraphQLString, ({ owner }) => owner.project.project_id),
    created_datetime: derived(GraphQLString, (entry) => entry.received_at.toJSON()),
    canonical_json: loaded(GraphQLString, loadCanonicalJson),
    related_cases: loaded(new GraphQLList(RELATED_CASE), async (reading, entries) => {
      const outcomeOf = await loadPart(reading, entries, 'outcome');
      return (entry) => outcomeOf(entry)?.cases ?? [];
    }),
    documents: loaded(new GraphQLList(DOCUMENT), async (reading, entries) => {
      const requestOf = await loadPart(reading, entries, 'request');
      return (entry) => requestOf(entry).sources.map(({ name }, index) => ({ entry, index, name }));
    }),
    snapshots: {
      type: new GraphQLList(SNAPSHOT),
      args: fieldsOf(GraphQLInt, 'first', 'offset'),
      extensions: {
        prepare: (args) => {
          const page = readPage({ first: 0, ...args });
          return (entries, reading) => snapshotsOf(reading, entries, page);
        },
      },
    },
  },
});

const ARGUMENTS = {
  ...fieldsOf(GraphQLID, 'id', 'quick_search', 'committed_by'),
  ...fieldsOf(GraphQLString, 'type', 'state', 'program', 'project'),
  ...fieldsOf(GraphQLBoolean, 'is_dry_run', 'closed', 'committable'),
  ...fieldsOf(TEXTS, 'project_id', 'entities', 'related_cases'),
  ...PAGE_ARGUMENTS,
  last: { type: GraphQLInt, description: 'Like first, with the newest first.' },
  ...ORDER_ARGUMENTS,
};

export const LOG_TYPE_NAMES = [ENTRY, DOCUMENT, SNAPSHOT, ...RESPONSE_TYPES].map(
  ({ name }) => name,
);

export function logFields(
  scope: 'of all projects' | 'of each record',
): Record<'list' | 'count', Field<LiveRecord>> {
  const field = (
    type: GraphQLOutputType,
    load: typeof listLog | typeof countLog,
  ): Field<LiveRecord> => ({
    type,
    args: ARGUMENTS,
    extensions: {
      prepare: (args) => {
        const selection = readSelection(args);
        return (holders, reading) =>
          load(reading, selection, scope === 'of each record' ? holders : undefined);
      },
    },
  });
  return { list: field(new GraphQLList(ENTRY), listLog), count: field(GraphQLInt, countLog) };
}

function readSelection(args: Arguments): LogSelection {
  const order = readOrder(args, (name) => {
    if (LOG_ORDERS.has(name)) return name;
    const hint = didYouMean(name, LOG_ORDERS.keys());
    throw badQuery(`Transactions cannot be ordered by ${JSON.stringify(name)}.${hint}`);
  });
  const given = Object.entries(args).map(
    ([name, value]) => [name, Array.isArray(value) ? listOf(value) : value] as const,
  );
  return {
    ...readPage({ ...args, first: args.last ?? args.first }),
    filter: Object.fromEntries(given),
    order: [...order, { name: 'id', direction: args.last === undefined ? 'ASC' : 'DESC' }],
  };
}
