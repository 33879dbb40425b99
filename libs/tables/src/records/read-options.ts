import { invalidInput } from '#contracts';
import type { InputFault, ReadOptions } from '#contracts';
import { didYouMean } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { quote } from '#rules';
import { delimiterOption } from '../files/text/delimiter.js';
import { checkEncoding } from '../files/text/encodings.js';
import { typeNamed } from './type-names.js';

/** A heading can hold an equals sign, and a property cannot. */
export function renamingOf(option: string): [heading: string, property: string] | undefined {
  const at = option.lastIndexOf('=');
  return at > 0 ? [option.slice(0, at).trim(), option.slice(at + 1).trim()] : undefined;
}

export function replacementOf(
  option: string,
): [property: string, text: string, value: string] | undefined {
  const colon = option.indexOf(':');
  const [text, value] = renamingOf(option.slice(colon + 1)) ?? [];
  return colon > 0 && text ? [option.slice(0, colon).trim(), text, value!] : undefined;
}

/** Refuses options that could only be a mistake. Without a dictionary, only their form is checked. */
export function checkReadOptions(options: ReadOptions, dictionary?: Dictionary): void {
  checkEncoding(options.encoding);
  delimiterOption(options.delimiter);
  const faults: InputFault[] = [];
  const types = Object.values(dictionary?.types ?? {});
  const names = new Set(
    types.flatMap((type) => Object.keys({ ...type.properties, ...type.links })),
  );
  const check = (at: string, given: string, property: string | undefined, form: string): void => {
    const name = property?.split('.')[0];
    if (!name) faults.push({ at, message: `${quote(given)} must have the form ${form}.` });
    else if (dictionary && !names.has(name) && !['id', 'type', 'op'].includes(name))
      faults.push({
        at,
        message: `There is no property ${quote(name)}.${didYouMean(name, names)}`,
      });
  };
  for (const given of options.column ?? [])
    check('column', given, renamingOf(given)?.[1], 'Heading=property');
  for (const given of options.value ?? [])
    check('value', given, replacementOf(given)?.[0], 'property:text=value');

  const { type } = options;
  if (dictionary && type !== undefined && !typeNamed(type, dictionary)) {
    const hint = didYouMean(type, Object.keys(dictionary.types));
    faults.push({
      at: 'type',
      message: `The dictionary has no record type ${quote(type)}.${hint}`,
    });
  }
  if (faults.length > 0) throw invalidInput('invalid_request', faults);
}
