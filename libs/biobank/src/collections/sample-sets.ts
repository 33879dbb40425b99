import { AGE_RANGES_IN_ORDER, donorBand, shareBand } from './bands.js';
import { ANY, shapeOf, shapeOfCell } from './cell.js';
import type { Cell, Dimension } from './cell.js';

export interface MaterialDetail {
  material_type: string;
  /** Null where no single temperature has enough donors. */
  storage_temperature: string | null;
  preservation_types: string[];
  /** Its share of the samples, as a band. */
  share: string;
}

export interface SampleSet {
  /** Null where sets were merged to reach enough donors. */
  sex: string | null;
  age_range: string | null;
  donors: string;
  materials: MaterialDetail[];
}

export interface CollectionSummary {
  donors: string;
  materials: MaterialDetail[];
  sample_sets: SampleSet[];
}

type Narrow = (cell: Cell, ...dimensions: Dimension[]) => Cell[];

const AGE_ORDER = AGE_RANGES_IN_ORDER.map(({ label }) => label);

/**
 * What may be published of one collection. Only cells with enough donors are read, so nothing
 * in the result describes fewer. Undefined when the whole collection is too small.
 */
export function summariseCollection(
  cells: Cell[],
  minimumDonors: number,
): CollectionSummary | undefined {
  const byShape = new Map<number, Cell[]>();
  for (const cell of cells.filter(({ donors }) => donors >= minimumDonors)) {
    const shape = shapeOfCell(cell);
    byShape
      .set(shape, byShape.get(shape) ?? [])
      .get(shape)!
      .push(cell);
  }
  const whole = byShape.get(0)?.[0];
  if (!whole) return undefined;

  const narrow: Narrow = (cell, ...dimensions) =>
    (byShape.get(shapeOfCell(cell) | shapeOf(dimensions)) ?? []).filter((other) =>
      isWithin(other, cell),
    );
  return {
    donors: donorBand(whole.donors, minimumDonors),
    materials: materialsOf(whole, narrow),
    sample_sets: setsOf(whole, narrow).map((set) => ({
      sex: set.sex || null,
      age_range: set.age_range || null,
      donors: donorBand(set.donors, minimumDonors),
      materials: materialsOf(set, narrow),
    })),
  };
}

function isWithin(inner: Cell, outer: Cell): boolean {
  const agrees = (dimension: Dimension): boolean =>
    outer[dimension] === ANY || outer[dimension] === inner[dimension];
  return (
    agrees('sex') && agrees('age_range') && agrees('material_type') && agrees('storage_temperature')
  );
}

/** The finer cells if any is large enough, else the cell itself. */
function finest(cell: Cell, dimension: Dimension, narrow: Narrow): Cell[] {
  const finer = narrow(cell, dimension);
  return finer.length > 0 ? finer : [cell];
}

function setsOf(whole: Cell, narrow: Narrow): Cell[] {
  return finest(whole, 'sex', narrow)
    .flatMap((cell) => finest(cell, 'age_range', narrow))
    .sort(
      (a, b) =>
        a.sex.localeCompare(b.sex) ||
        AGE_ORDER.indexOf(a.age_range) - AGE_ORDER.indexOf(b.age_range),
    );
}

/** Sorted by name: an order by size would tell more than the bands do. */
function materialsOf(set: Cell, narrow: Narrow): MaterialDetail[] {
  return narrow(set, 'material_type')
    .flatMap((cell) => finest(cell, 'storage_temperature', narrow))
    .sort(
      (a, b) =>
        a.material_type.localeCompare(b.material_type) ||
        a.storage_temperature.localeCompare(b.storage_temperature),
    )
    .map((cell) => ({
      material_type: cell.material_type,
      storage_temperature: cell.storage_temperature || null,
      preservation_types: narrow(cell, 'preservation_type')
        .map((each) => each.preservation_type)
        .sort(),
      share: shareBand(cell.samples, set.samples),
    }));
}
