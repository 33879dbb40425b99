import { invalidInput } from '#contracts';
import { mapConditions } from '#filters';
import type { Filter } from '#filters';
import { gdcSelection, gdcViews } from '../api/gdc/views/index.js';
import type { GdcIndex } from '../api/gdc/views/index.js';
import { resolvePath } from '../engine/index.js';
import type { Entity } from '../engine/model.js';
import type { Selection } from '../engine/query.js';
import type { Snapshot } from '../store/snapshot.js';
import { exactly } from './references.js';
import type { Choice } from './saved-set.js';

/** A choice whose filter names no sets. */
export interface Picking extends Choice {
  /** Only records with these ids. */
  among?: string[];
  /** It was stored earlier, so a type that the caller no longer has is no mistake. */
  mayBeGone?: boolean;
}

export const GDC_TYPES: ReadonlyMap<string, GdcIndex> = new Map([
  ['case', 'cases'],
  ['file', 'files'],
  ['gene', 'genes'],
  ['ssm', 'ssms'],
]);

function knowsFields(entity: Entity, filter: Filter | undefined): boolean {
  return !mapConditions(filter, (each) => (resolvePath(entity, each.field) ? undefined : each));
}

function noSuchType(type: string, known: string[]): Error {
  const choices =
    known.length > 0 ? `Choose from ${known.slice(0, 50).join(', ')}.` : 'There are no records.';
  const message = `There is no type ${JSON.stringify(type)} here. ${choices}`;
  return invalidInput('unknown_type', [{ at: 'type', message }]);
}

function refuseGdcNames(filter: Filter | undefined): void {
  mapConditions(filter, (each) => {
    if (![...GDC_TYPES.values()].some((index) => each.field.startsWith(`${index}.`))) return each;
    const message = 'That is how the GDC names a field. To use its names, add "dialect": "gdc".';
    throw invalidInput('unknown_field', [{ at: each.field, message }]);
  });
}

function nativeSelections(
  { catalogues }: Snapshot,
  { type, filter, mayBeGone }: Picking,
): Selection[] {
  const all = [...catalogues.values()];
  const entities = all.flatMap((each) => each.entities.get(type) ?? []);
  if (entities.length === 0 && !mayBeGone)
    throw noSuchType(type, [...new Set(all.flatMap((each) => [...each.entities.keys()]))].sort());
  // Several kinds of project can have a type of this name. Where none fits, the engine says why.
  const fitting = entities.filter((entity) => knowsFields(entity, filter));
  if (fitting.length === 0 && !mayBeGone && GDC_TYPES.has(type)) refuseGdcNames(filter);
  return (fitting.length > 0 ? fitting : entities).map((entity) => ({ entity, filter }));
}

/** One for each kind of project that has such records. */
export function selectionsOf(snapshot: Snapshot, genes: string, picking: Picking): Selection[] {
  const { type, dialect, filter, among } = picking;
  const index = GDC_TYPES.get(type);
  if (dialect === 'gdc' && !index) throw noSuchType(type, [...GDC_TYPES.keys()]);
  const selections =
    dialect === 'gdc'
      ? [gdcSelection(gdcViews(snapshot, genes), index!, filter)]
      : nativeSelections(snapshot, picking);
  if (!among) return selections;
  return selections.map((each) => ({
    ...each,
    within: [{ op: 'in', field: 'id', values: among.map(exactly) }],
  }));
}
