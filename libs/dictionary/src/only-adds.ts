import { isDeepStrictEqual } from 'node:util';
import { codeIndexes, fold, wordingsOf } from './code-index.js';
import type { CodeIndex } from './code-index.js';
import { keepsGraphType } from './graph-only-adds.js';
import { leafConditions, linkedValues } from './model.js';
import type { Code, Dictionary, RecordType } from './model.js';

/** True when every record that is valid under `before` is valid, and the same, under `after`. */
export function onlyAdds(before: Dictionary, after: Dictionary): boolean {
  const tested = attributesInConditions(before);
  const listsKept = Object.entries(before.code_lists).every(([name, list]) => {
    const codes = new Map(after.code_lists[name]?.codes.map((code) => [code.value, code]));
    const attributes = Object.keys(list.attributes ?? {});
    return list.codes.every((old) => {
      const code = codes.get(old.value);
      return (
        code &&
        keepsSpellings(old, code) &&
        keepsItsWordings(
          old,
          codeIndexes(before.code_lists)(name),
          codeIndexes(after.code_lists)(name),
        ) &&
        attributes.every((each) => keepsAttribute(old, code, each, tested.has(`${name}.${each}`)))
      );
    });
  });
  const typesKept = Object.entries(before.types).every(([name, type]) =>
    (before.graph ? keepsGraphType : keepsType)(type, after.types[name]),
  );
  const sameKind = before.model === after.model && before.graph?.dialect === after.graph?.dialect;
  return listsKept && typesKept && sameKind;
}

function keepsType(before: RecordType, after: RecordType | undefined): boolean {
  if (!after) return false;
  const kept = Object.entries(after.properties).filter(
    ([name, { required }]) => required || name in before.properties,
  );
  // Properties are compared in order, since their order is part of a record's content hash.
  return isDeepStrictEqual(
    { ...before, properties: Object.entries(before.properties) },
    { ...after, properties: kept },
  );
}

function keepsSpellings(before: Code, after: Code): boolean {
  return (
    includesAll((after.aliases ?? []).map(fold), (before.aliases ?? []).map(fold)) &&
    includesAll(wordingsOf(after).map(fold), wordingsOf(before).map(fold))
  );
}

/** A text that named this code alone must not come to name another too. */
function keepsItsWordings(code: Code, before: CodeIndex, after: CodeIndex): boolean {
  const namesOnlyIt = (index: CodeIndex, wording: string): boolean =>
    index.byLabel(wording).every(({ value }) => value === code.value);
  return (
    code.placeholder ??
    wordingsOf(code).every(
      (wording) => !namesOnlyIt(before, wording) || namesOnlyIt(after, wording),
    )
  );
}

/** More links allow more, unless a condition tests them: then any change can make a rule apply. */
function keepsAttribute(before: Code, after: Code, attribute: string, tested: boolean): boolean {
  const old = linkedValues(before, attribute);
  const now = linkedValues(after, attribute);
  if (!tested) return includesAll(now, old);
  const isSet = (code: Code): boolean => code.attributes?.[attribute] !== undefined;
  return isSet(before) === isSet(after) && includesAll(now, old) && includesAll(old, now);
}

function attributesInConditions({ types }: Dictionary): Set<string> {
  return new Set(
    Object.values(types).flatMap(({ properties, rules = [] }) =>
      rules
        .flatMap(leafConditions)
        .filter((leaf) => 'attribute' in leaf)
        .map((leaf) => `${properties[leaf.property]?.list}.${leaf.attribute}`),
    ),
  );
}

function includesAll(values: string[], wanted: string[]): boolean {
  return wanted.every((value) => values.includes(value));
}
