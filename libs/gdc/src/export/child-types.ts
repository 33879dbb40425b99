import type { Dictionary } from '#dictionary';

/** The wanted types, and every type on a way down to one of them. */
export function typesLeadingTo({ types }: Dictionary, wanted: string[]): string[] {
  const found = new Set(wanted);
  for (const type of found)
    for (const { target } of Object.values(types[type]!.links ?? {})) found.add(target);
  return [...found];
}
