import type { Finding, ReadOptions } from '#contracts';
import type { CodeList, Dictionary, RecordType } from '#dictionary';
import { Codings } from '../codings/codings.js';
import { checkDetailsUnchanged, checkFieldsUnchanged } from './check-unchanged.js';
import { detailsOf, rowsByEntity } from './entity-details.js';
import type { EntityRow } from './entity-details.js';
import type { FileSet } from './file-set.js';
import { Findings } from './findings.js';
import { CODINGS, DATA_DICTIONARY, ENTITY_FILE } from './formats.js';
import { fieldsOf, readEntities } from './read-entities.js';
import type { Entities, Entity } from './read-entities.js';
import { readLinks } from './read-links.js';
import { readTable } from './read-table.js';

export interface DatasetContext {
  name: string;
  /** The dictionary of the dataset that the file set adds to. */
  appendTo?: Dictionary;
  /** The official table of one of the four reserved codings, if it has been imported. */
  reserved(name: string): Promise<CodeList | undefined>;
  /** They settle how a code that is a date or a number is spelled. */
  options?: Pick<ReadOptions, 'date_order' | 'decimal' | 'literal'>;
}

export interface CompiledDataset {
  /** Absent if there is any error, among these findings or the file set's. */
  dictionary?: Dictionary;
  /** Those of the file set are not repeated. */
  findings: Finding[];
}

interface Definition {
  entities?: Entities;
  /** Absent where its file cannot be understood. */
  codings?: Codings;
  entityRows: EntityRow[];
}

/** Makes a dictionary of a file set's definition files, and finds all their faults at once. */
export async function compileDataset(
  set: FileSet,
  context: DatasetContext,
): Promise<CompiledDataset> {
  const findings = new Findings();
  const definition = await readDefinition(set, context, findings);
  const dictionary = context.appendTo
    ? extend(context.appendTo, definition, set, findings)
    : await create(definition, context, findings);
  const failed = findings.hasErrors || set.findings.some(({ severity }) => severity === 'error');
  return { dictionary: failed ? undefined : dictionary, findings: findings.list() };
}

async function readDefinition(
  set: FileSet,
  { appendTo, options }: DatasetContext,
  findings: Findings,
): Promise<Definition> {
  const sheet = set.dataDictionary;
  const fieldRows = sheet && (await readTable(sheet, DATA_DICTIONARY, findings));
  if (!sheet && !appendTo) {
    const message =
      'The file set has no data_dictionary.csv. To draft one from the data files, run: accession dataset infer DIR';
    findings.add({ code: 'no_data_dictionary', severity: 'error', message });
  } else if (sheet && fieldRows?.length === 0) {
    const [place, message] = [
      { file: sheet.file, sheet: sheet.sheet },
      'The data dictionary has no fields.',
    ];
    findings.add({ ...place, code: 'empty_data_dictionary', severity: 'error', message });
  }
  const entities = fieldRows?.length ? readEntities(fieldRows, findings) : undefined;
  if (entities) readLinks(entities, findings);

  const codeRows = set.codings ? await readTable(set.codings, CODINGS, findings) : [];
  const decimal = options?.decimal ?? (set.codings?.delimiter === ';' ? 'either' : 'point');
  const spelling = { dateOrder: options?.date_order, decimal, literal: options?.literal } as const;
  const codings = codeRows && new Codings(codeRows, appendTo?.code_lists ?? {}, spelling);
  if (entities) codings?.nameIn(fieldsOf(entities));

  const entityRows = set.entities && (await readTable(set.entities, ENTITY_FILE, findings));
  return { entities, codings, entityRows: entityRows ?? [] };
}

async function create(
  { entities, codings, entityRows }: Definition,
  context: DatasetContext,
  findings: Findings,
): Promise<Dictionary | undefined> {
  if (!entities) return undefined;
  const all = [...entities.all.values()];
  const names = all.map(({ name }) => name);
  const details = rowsByEntity(entityRows, names, findings);
  const lists = await codings?.create(fieldsOf(entities), (name) => context.reserved(name));
  if (!lists || !entities.main) return undefined;
  return {
    name: context.name,
    version: '1.0.0',
    types: Object.fromEntries(all.map((each) => [each.name, typeOf(each, details.get(each.name))])),
    code_lists: lists,
    dataset: { main: entities.main.name },
  };
}

function typeOf({ key, fields }: Entity, details: EntityRow | undefined): RecordType {
  const properties = [...fields.values()].map(({ name, property }) => [name, property] as const);
  return {
    ...detailsOf(details),
    key: key ? [key.name] : [],
    properties: Object.fromEntries(properties),
  };
}

function extend(
  before: Dictionary,
  { entities, codings, entityRows }: Definition,
  { dataDictionary: sheet }: FileSet,
  findings: Findings,
): Dictionary | undefined {
  if (entities)
    checkFieldsUnchanged(entities, before, { file: sheet?.file, sheet: sheet?.sheet }, findings);
  checkDetailsUnchanged(rowsByEntity(entityRows, Object.keys(before.types), findings), before);
  const properties = Object.values(before.types).flatMap((type) => Object.values(type.properties));
  return codings && { ...before, code_lists: codings.extend(properties) };
}
