import { Refusal, invalidInput } from '#contracts';
import type { InputFault } from '#contracts';
import { didYouMean, own } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { quote } from '#rules';
import type { ExportRequest } from './export.dto.js';

const MOST_NAMED = 100;

/** Refuses, with every fault at once, what the fields do not show one by one. */
export function checkExportRequest(request: ExportRequest, { types }: Dictionary): void {
  const { ids, node_label: type, with_children: withChildren } = request;
  const faults: InputFault[] = [];
  const refuse = (at: string, message: string): number => faults.push({ at, message });
  if (type === undefined) {
    if (ids.length === 0) refuse('ids', 'Give the ids of records, or a type as node_label.');
  } else {
    if (ids.length > 0) refuse('ids', 'Give ids or node_label, but not both.');
    if (withChildren) refuse('with_children', 'It goes with ids, not with node_label.');
    if (!own(types, type)) {
      const hint = didYouMean(type, Object.keys(types));
      refuse('node_label', `The dictionary has no record type ${quote(type)}.${hint}`);
    }
  }
  const categories = new Set(Object.values(types).flatMap(({ category }) => category ?? []));
  for (const name of request.category.filter((each) => !categories.has(each)).slice(0, MOST_NAMED))
    refuse(
      'category',
      `The dictionary has no category ${quote(name)}.${didYouMean(name, categories)}`,
    );
  if (faults.length > 0) throw invalidInput('invalid_request', faults);
}

export function noSuchRecords(ids: string[]): Refusal {
  const named = ids.slice(0, MOST_NAMED).map(quote).join(', ');
  const more = ids.length > MOST_NAMED ? `, or ${ids.length - MOST_NAMED} more` : '';
  return new Refusal(
    'not_found',
    'not_found',
    `This project has no record with id ${named}${more}.`,
  );
}
