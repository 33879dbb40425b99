import { invalidInput } from '#contracts';
import { didYouMean, isRootType, own } from '#dictionary';
import type { Dictionary } from '#dictionary';

/**
 * The types that are asked for, or else all whose records can be uploaded, parents first.
 * @throws Refusal for one that has no table
 */
export function chooseTypes(dictionary: Dictionary, asked: string[] = []): string[] {
  const all = parentsFirst(dictionary).filter((type) => !(dictionary.graph && isRootType(type)));
  const faults = asked
    .filter((type) => !all.includes(type))
    .map((type) => ({
      at: 'type',
      message: own(dictionary.types, type)
        ? `A ${type} is not uploaded as a record, so it has no table.`
        : `The dictionary has no record type ${JSON.stringify(type)}.${didYouMean(type, all)}`,
    }));
  if (faults.length > 0) throw invalidInput('unknown_type', faults);
  return asked.length > 0 ? [...new Set(asked)] : all;
}

function parentsFirst({ types }: Dictionary): string[] {
  const met = new Set<string>();
  const ordered: string[] = [];
  const visit = (type: string): void => {
    if (met.has(type)) return;
    met.add(type);
    for (const { target } of Object.values(types[type]!.links ?? {})) visit(target);
    ordered.push(type);
  };
  for (const type of Object.keys(types)) visit(type);
  return ordered;
}
