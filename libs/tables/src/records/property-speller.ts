import { codeIndexes, fold, rulesOf } from '#dictionary';
import type { Dictionary, Property, RecordType, ValueRule } from '#dictionary';
import { quote } from '#rules';
import { plainBoolean } from '../spelling/index.js';
import { Choices } from './choices.js';
import { byLabel, codeSpeller, damagedCode } from './code-speller.js';
import { dateSpeller } from './date-speller.js';
import { numberSpeller, percentage } from './number-speller.js';
import type { ColumnContext, Speller } from './speller.js';
import { textSpeller } from './text-speller.js';

/** Spells one value of a property, or one item of its list, by the type that the dictionary gives it. */
export function propertySpeller(
  property: Property,
  { aliases = [] }: RecordType,
  dictionary: Dictionary,
  context: ColumnContext,
): Speller {
  const old = aliases
    .filter((each) => each.property === context.name)
    .map(({ value }) => fold(value));
  const isAlias: Speller = (text) => (old.includes(fold(text)) ? text : undefined);
  if (!property.list) {
    const rules = rulesOf(property);
    return firstOf([
      ...rules.map((rule) => ruleSpeller(rule, context)),
      ...rules.flatMap((rule) => misfitExplainer(rule, context) ?? []),
    ]);
  }

  const choices = Choices.ofCodes(codeIndexes(dictionary.code_lists)(property.list));
  const isCode: Speller = (text) => (choices.has(text) ? text : undefined);
  if (property.type !== 'code' && (property.type !== 'string' || property.sparse))
    return firstOf([
      isCode,
      ruleSpeller(property, context),
      (text) => byLabel(text, choices, context),
    ]);
  return firstOf([
    ...(old.length > 0 ? [isCode, isAlias] : []),
    codeSpeller(choices, context),
    damagedCode(choices, context),
  ]);
}

/** It comes last, since another rule may yet take the cell. */
function misfitExplainer({ type, values }: ValueRule, context: ColumnContext): Speller | undefined {
  if (values) return damagedCode(Choices.ofValues(values), context);
  if (type !== 'integer' && type !== 'number') return undefined;
  return (text) => percentage(text, type === 'integer');
}

function firstOf(spellers: Speller[]): Speller {
  if (spellers.length === 1) return spellers[0]!;
  return (text, cell) => {
    for (const spell of spellers) {
      const spelt = spell(text, cell);
      if (spelt !== undefined) return spelt;
    }
    return undefined;
  };
}

function ruleSpeller(rule: ValueRule, context: ColumnContext): Speller {
  if (rule.values) return codeSpeller(Choices.ofValues(rule.values), context);
  switch (rule.type) {
    case 'string':
    case 'code':
      return textSpeller(context);
    case 'integer':
    case 'number':
      return numberSpeller(rule.type === 'integer', context);
    case 'date':
    case 'date_time':
      return dateSpeller(rule.type === 'date_time', context);
    case 'boolean':
      return booleanSpeller(context);
    case 'duration':
      return (text) => /^-?P.*|^\d+(?=([.,]0\d?)?$)/i.exec(text)?.[0];
    case 'object':
    case 'any':
      return (text) => text;
  }
}

function booleanSpeller(context: ColumnContext): Speller {
  return (text) => {
    const spelt = plainBoolean(text)?.toString();
    if (spelt && spelt !== text.toLowerCase())
      context.assume('boolean_spelling', () => `${quote(text)} was read as ${spelt}.`);
    return spelt;
  };
}
