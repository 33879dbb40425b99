import type { Filter, Scalar } from '#filters';
import type { Entity } from './model.js';

/** Some rows of an entity. */
export interface Selection {
  entity: Entity;
  filter?: Filter;
  /** Each must hold too, but on children of its own, and no facet leaves it out. */
  within?: Filter[];
}

export interface Sort {
  field: string;
  order: 'asc' | 'desc';
  /** Which of several values counts. Otherwise it is the one that sorts first. */
  mode?: 'min' | 'max' | 'avg' | 'sum';
  missing?: 'first' | 'last';
}

export interface HitsQuery extends Selection {
  /** Dotted paths. */
  fields: string[];
  sort?: Sort[];
  offset?: number;
  limit?: number;
}

/** A relation gives an object, or an array of them in order of `id`. What has no value is absent. */
export type Hit = Record<string, unknown> & { id: string };

export interface FacetQuery {
  field: string;
  /** Left out, it is `stats` for a number that is no code, and `terms` for all else. */
  kind?: 'terms' | 'stats' | 'histogram' | 'ranges';
  /** For `terms`: the most buckets. */
  size?: number;
  interval?: number | 'year' | 'month' | 'day';
  /** `from` is inside and `to` is not. */
  ranges?: { from?: Scalar; to?: Scalar }[];
  percentiles?: number[];
  /** Values that differ only in letter case share a bucket, whose key is in lower case. */
  foldsCase?: boolean;
}

export interface FacetsQuery extends Selection {
  facets: FacetQuery[];
  /** Otherwise a facet leaves out the conditions on its own field. */
  filtersThemselves?: boolean;
}

export interface Bucket {
  key: Scalar;
  /** Rows of the selection's entity. One with several values counts once in each bucket. */
  count: number;
  label?: string;
  /** In a tree of codes, where a count includes the descendants. */
  parent?: Scalar;
  from?: Scalar;
  to?: Scalar;
}

export interface Stats {
  count: number;
  min?: Scalar;
  max?: Scalar;
  avg?: number;
  sum?: number;
  std_deviation?: number;
  percentiles?: Record<string, number>;
}

export interface Facet {
  /** Rows with no value. */
  missing: number;
  buckets?: Bucket[];
  /** How many values have no bucket, for `size`. */
  more?: number;
  stats?: Stats;
  /** The special values of a sparse coding, which statistics, histograms and ranges leave out. */
  sparse?: Bucket[];
}
