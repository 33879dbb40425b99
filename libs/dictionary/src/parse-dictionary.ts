import { invalidInput } from '#contracts';
import type { InputFault } from '#contracts';
import { codeIndexes, fold } from './code-index.js';
import type { CodeIndex } from './code-index.js';
import { dictionarySchema, leafConditions, linkedValues } from './model.js';
import type { CodeList, Dictionary, RecordType } from './model.js';

type Indexes = (list: string) => CodeIndex;

/** Checks a dictionary's shape and its references, and refuses it with every fault found. */
export function parseDictionary(input: unknown): Dictionary {
  const parsed = dictionarySchema.safeParse(input);
  if (!parsed.success) {
    const faults = parsed.error.issues.map(({ path, message }) => ({
      at: path.join('.'),
      message,
    }));
    throw invalidInput('invalid_dictionary', faults);
  }
  const dictionary = parsed.data;
  const indexes = codeIndexes(dictionary.code_lists);
  const faults = [
    ...Object.entries(dictionary.code_lists).flatMap(([name, list]) =>
      [...listFaults(list, indexes)].map((message) => ({ at: `code_lists.${name}`, message })),
    ),
    ...Object.entries(dictionary.types).flatMap(([name, type]): InputFault[] =>
      [...typeFaults(type, dictionary, indexes)].map((message) => ({
        at: `types.${name}`,
        message,
      })),
    ),
  ];
  if (faults.length > 0) throw invalidInput('invalid_dictionary', faults);
  return dictionary;
}

function* listFaults({ attributes = {}, codes }: CodeList, indexes: Indexes): Generator<string> {
  const spellings = new Set<string>();
  for (const code of codes) {
    for (const spelling of [code.value, ...(code.aliases ?? [])]) {
      if (spellings.has(fold(spelling))) yield `"${spelling}" is on the list twice.`;
      spellings.add(fold(spelling));
    }
    for (const attribute of Object.keys(code.attributes ?? {})) {
      if (!attributes[attribute]) yield `"${code.value}" has the unknown attribute ${attribute}.`;
      const list = attributes[attribute]?.list ?? attribute;
      for (const value of linkedValues(code, attribute)) {
        if (indexes(list).byValue(value)?.value !== value) {
          yield `"${code.value}" refers to "${value}", which is not on the list ${list}.`;
        }
      }
    }
  }
}

function* typeFaults(
  type: RecordType,
  dictionary: Dictionary,
  indexes: Indexes,
): Generator<string> {
  const { properties, aliases = [], rules = [] } = type;
  const { code_lists: lists, options = {} } = dictionary;
  const attributeOf = (property: string, attribute: string): { list?: string } | undefined =>
    lists[properties[property]?.list ?? '']?.attributes?.[attribute];
  const mentioned = [...type.key];

  for (const [name, { type: valueType, list }] of Object.entries(properties)) {
    if (valueType === 'code' && !lists[list ?? '']) yield `${name} needs a list that exists.`;
  }
  for (const { property, value: old, set } of aliases) {
    mentioned.push(property, ...Object.keys(set));
    for (const [target, value] of Object.entries(set)) {
      const list = properties[target]?.list;
      if (list && !indexes(list).byValue(value)) {
        yield `The alias "${old}" needs "${value}" on the list ${list}.`;
      }
    }
  }
  for (const rule of rules) {
    if (rule.rule !== 'named') mentioned.push(rule.property);
    if (rule.rule === 'belongs') {
      const list = attributeOf(rule.property, rule.attribute)?.list;
      if (!list || list !== properties[rule.to]?.list) {
        yield `${rule.property} has no attribute ${rule.attribute} that holds codes of ${rule.to}.`;
      }
    }
    for (const leaf of leafConditions(rule)) {
      if ('present' in leaf) mentioned.push(leaf.present);
      if ('option' in leaf && !options[leaf.option]) yield `There is no option ${leaf.option}.`;
      if ('attribute' in leaf && !attributeOf(leaf.property, leaf.attribute)) {
        yield `${leaf.property} has no attribute ${leaf.attribute}.`;
      }
    }
  }
  for (const name of new Set(mentioned)) {
    if (!properties[name]) yield `There is no property ${name}.`;
  }
}
