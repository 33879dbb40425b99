import type { CodeIndex, Property } from '#dictionary';
import { quote } from '../quote.js';
import { ambiguousCode, describeCode, readCode } from '../read-code.js';
import type { Suggester } from '../suggester.js';
import { BadValue } from '../value-readers.js';
import type { Scalar } from '../value-readers.js';
import { datasetValue, scalarReader } from './scalars.js';
import type { ScalarReader } from './scalars.js';

const MOST_CODES_LISTED = 12;
const NOT_LISTED = new BadValue('unknown_code', 'is not on the list.');

const valueSets = new WeakMap<CodeIndex, Map<Property['type'], Set<Scalar | undefined>>>();

/** Reads one value of a property that has a code list. */
export function codedReader(
  property: Property,
  codes: CodeIndex,
  suggester: Suggester,
): ScalarReader {
  const readScalar = scalarReader(property.type);
  if (property.type === 'string') {
    if (property.sparse)
      return (text) => codes.byValue(text)?.value ?? ambiguousCode(text, codes) ?? readScalar(text);
    return (text) => {
      const code = readCode(text, 'value', codes, suggester);
      return code instanceof BadValue ? code : code.value;
    };
  }
  const allowed = property.sparse ? undefined : typedValues(codes, property);
  return (text) => {
    const value = readScalar(text);
    if (!(value instanceof BadValue))
      return !allowed || allowed.has(value) ? value : unknownCode(codes);
    // A number is never near another, but a word may be a code's meaning.
    const meant = allowed ? suggester.suggest(codes, text) : codes.byLabel(text)[0];
    if (!meant) return allowed ? unknownCode(codes) : value;
    const { code, problem } = allowed ? NOT_LISTED : value;
    return new BadValue(code, `${problem} Did you mean ${describeCode(meant)}?`, meant.value);
  };
}

function unknownCode({ list: { codes } }: CodeIndex): BadValue {
  if (codes.length > MOST_CODES_LISTED) return NOT_LISTED;
  const listed = codes.map(({ value }) => quote(value)).join(', ');
  return new BadValue(NOT_LISTED.code, `${NOT_LISTED.problem} Its codes are ${listed}.`);
}

/** Fields of different types can share a list, and each reads its codes in its own way. */
function typedValues(codes: CodeIndex, property: Property): Set<Scalar | undefined> {
  const byType = valueSets.get(codes) ?? new Map<Property['type'], Set<Scalar | undefined>>();
  valueSets.set(codes, byType);
  const values =
    byType.get(property.type) ??
    new Set(codes.list.codes.map(({ value }) => datasetValue(value, property)));
  byType.set(property.type, values);
  return values;
}
