import type {
  CaseReference,
  DocumentMap,
  Properties,
  RecordFault,
  RecordOutcome,
  RecordReference,
} from '#contracts';
import { placeInXml } from './bcr/place-fault.js';

const ERROR_TYPES = new Map(
  Object.entries({
    MISSING_PROPERTY: ['required'],
    INVALID_VALUE: ['invalid_type', 'invalid_id', 'fits_no_choice'],
    INVALID_PROPERTY: ['unknown_property', 'protected_property'],
    INVALID_TYPE: ['unknown_type', 'not_submittable'],
    INVALID_LINK: [
      'invalid_link',
      'missing_link',
      'exclusive_links',
      'multiplicity',
      'has_dependents',
      'links_removed',
    ],
    NOT_UNIQUE: ['not_unique'],
    NOT_FOUND: ['not_found'],
    INVALID_PERMISSIONS: ['other_project', 'system_property', 'submitted', 'file_busy'],
  }).flatMap(([type, codes]) => codes.map((code) => [code, type])),
);

export interface FaultReply {
  keys: string[];
  message: string;
  type: string;
  /** In a table: the line on which the row starts, and the column, both from 1. */
  row?: number;
  column?: number;
  /** In an XML file. */
  line?: number;
  suggestion?: string;
  dependents?: RecordReference[];
}

export interface EntityReply {
  action: RecordOutcome['action'];
  errors: FaultReply[];
  id: string | null;
  related_cases: CaseReference[];
  type: string | null;
  unique_keys?: Properties[];
  valid: boolean;
  warnings: FaultReply[];
}

/** The entities of one document. Without a `projectId` they have no keys, as in a reply to a delete. */
export function entityReplies(
  records: RecordOutcome[],
  cases: CaseReference[],
  { rows, columns, repeatedHeaders = [], rowsInCells = [], xml }: DocumentMap,
  projectId: string | undefined,
): EntityReply[] {
  const columnOf = new Map(columns);
  const entities = records.map(({ action, id, type, keys, faults, cases: related }, index) => {
    const entity: EntityReply = {
      action,
      errors: [],
      id,
      related_cases: related.map((number) => cases[number]!),
      type,
      unique_keys: projectId
        ? keys.map((key) => Object.assign({ project_id: projectId }, key))
        : undefined,
      valid: action !== null,
      warnings: [],
    };
    for (const fault of faults ?? []) {
      const reply = faultReply(fault, rows?.[index], columnOf.get(fault.field ?? ''));
      entity[fault.severity === 'error' ? 'errors' : 'warnings'].push(
        xml ? placeInXml(reply, { index, type }, xml) : reply,
      );
    }
    return entity;
  });

  // A row that is no entity has no place of its own in the reply, so its neighbour reports it.
  const warnOf = (lines: number[], message: string): void => {
    let next = 0;
    for (const line of lines) {
      while (next < entities.length - 1 && rows![next]! < line) next++;
      entities[next]?.warnings.push(
        faultReply({ code: 'row', severity: 'warning', message }, line),
      );
    }
  };
  warnOf(repeatedHeaders, 'This row repeats the header, and was skipped.');
  warnOf(
    rowsInCells,
    'A quoted cell of this row seems to hold the rows after it. Look for a stray quote.',
  );
  return entities;
}

function faultReply(fault: RecordFault, row?: number, column?: number): FaultReply {
  const { field, message, suggestion, dependents } = fault;
  const place = row && `Row ${row}${column ? `, column ${column}` : ''}: `;
  return {
    keys: field === undefined ? [] : [field],
    message: (place || '') + message,
    type: ERROR_TYPES.get(fault.code) ?? (fault.severity === 'error' ? 'ERROR' : 'WARNING'),
    row,
    column,
    suggestion,
    dependents,
  };
}
