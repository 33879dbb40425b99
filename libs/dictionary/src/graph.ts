import type { Dictionary, Link, Property, RecordType, ValueRule } from './model.js';

/** The two types above a project's records. Auth keeps them, so no transaction writes one. */
export const PROGRAM_TYPE = 'program';
export const PROJECT_TYPE = 'project';

export function isRootType(type: string): boolean {
  return type === PROGRAM_TYPE || type === PROJECT_TYPE;
}

/** The type that replies name as a record's related cases. */
export const CASE_TYPE = 'case';

/** A link, with the type that holds it. */
export interface ChildLink extends Link {
  child: string;
  name: string;
}

export function uniqueKeysOf({ key, other_keys = [] }: RecordType): string[][] {
  return key.length > 0 ? [key, ...other_keys] : other_keys;
}

/** Such a record stands for stored bytes. */
export function isFileType({ category }: RecordType): boolean {
  return category?.endsWith('_file') ?? false;
}

export function allowsOneParent({ multiplicity }: Link): boolean {
  return multiplicity.endsWith('_one');
}

export function allowsOneChild({ multiplicity }: Link): boolean {
  return multiplicity.startsWith('one_');
}

/** A system property is not, unless its type requires it all the same. */
export function isSubmitted({ system, required }: Property): boolean {
  return !system || required === true;
}

export function rulesOf(property: Property): ValueRule[] {
  return [property, ...(property.or ?? [])];
}

/** The links that point at a type. */
export function linksTo({ types }: Dictionary, parent: string): ChildLink[] {
  return Object.entries(types).flatMap(([child, { links = {} }]) =>
    Object.entries(links)
      .filter(([, { target }]) => target === parent)
      .map(([name, link]) => ({ ...link, child, name })),
  );
}
