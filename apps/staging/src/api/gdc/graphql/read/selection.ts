import type { LinkMember, PropertyMember } from '../schema/catalogue.js';

/** The property has one of the values. An array holds all of them. */
export interface Match {
  is: 'match';
  property: PropertyMember;
  values: unknown[];
}

/** The record is connected to one of this type that meets every match. */
export interface Path {
  is: 'path';
  type: string;
  matches: Match[];
}

export type Condition =
  | Match
  | Path
  | { is: 'search'; text: string }
  | { is: 'time'; property: string; operator: '<' | '>'; time: string }
  | { is: 'link'; link: LinkMember }
  | { is: 'not'; of: Condition }
  | { is: 'all' | 'any'; of: Condition[] };

export interface Page {
  /** Infinity for all. */
  first: number;
  offset: number;
}

export interface Ordering {
  name: string;
  direction: 'ASC' | 'DESC';
}

/** Which records a field asks for. */
export interface Selection extends Page {
  types: string[];
  conditions: Condition[];
  order: Ordering[];
}

/** How a field's records relate to the object that holds the field. */
export type Relation =
  { is: 'none' } | { is: 'links'; links: LinkMember[] } | { is: 'related cases'; from: string };

export function isMatchOn(name: string, condition: Condition): condition is Match {
  return condition.is === 'match' && condition.property.name === name;
}
