export type Properties = Record<string, unknown>;

/** Names a code by its text, where a plain value would name it by the code itself. */
export interface LabelReference {
  label: string;
}

/** A put or delete of one record, as submitted and not yet checked. */
export interface Operation {
  op: 'put' | 'delete';
  type: string;
  /** Index in the array that it came in, from 0. */
  position: number;
  properties: Properties;
}
