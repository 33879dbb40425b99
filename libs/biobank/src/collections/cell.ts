/** What a public reader can narrow a collection by. */
export const DIMENSIONS = [
  'sex',
  'age_range',
  'material_type',
  'storage_temperature',
  'preservation_type',
] as const;
export type Dimension = (typeof DIMENSIONS)[number];

/** In a cell, stands for every value of its dimension. */
export const ANY = '';

/** The samples of one collection that share some values, and how many donors gave them. */
export type Cell = Record<Dimension, string> & { donors: number; samples: number };

/** A bit for each dimension that is fixed to a value. */
export function shapeOf(dimensions: readonly Dimension[]): number {
  return dimensions.reduce((shape, dimension) => shape | (1 << DIMENSIONS.indexOf(dimension)), 0);
}

export function shapeOfCell(cell: Record<Dimension, string>): number {
  return shapeOf(DIMENSIONS.filter((dimension) => cell[dimension] !== ANY));
}
