import type { Condition, Scalar } from '#filters';
import { codingOf, sparseSql } from './coding.js';
import { inYears, measured } from './durations.js';
import type { Field } from './model.js';
import {
  MASK_BITS,
  SHORT_LIST,
  SQL_TYPES,
  comparableSql,
  fits,
  fold,
  inSql,
  isText,
  operandSql,
  readOperand,
  requireOperand,
  termsOf,
} from './operands.js';
import type { Operand } from './operands.js';
import { refuse } from './paths.js';
import { literal } from './sql.js';
import { matchesPieces, piecesOf, piecesSql } from './wildcards.js';

const MAX_PATTERNS = 100;
const MAX_PATTERN_LENGTH = 1000;

interface Wanted {
  exact: Set<Operand>;
  patterns: string[][];
}

export function presentSql(field: Field, row: string): string {
  return `(${(termsOf(field) ?? field).sql(row)}) IS NOT NULL`;
}

/** Whether the row has a value that is among the condition's, or else one that is not. */
export function listedSql(field: Field, condition: Condition, row: string, among: boolean): string {
  const years = measured(field);
  if (years !== field && condition.values.some((each) => readOperand('number', each) !== undefined))
    return listedSql(years, { ...condition, values: condition.values.map(inYears) }, row, among);
  const { exact, patterns } = wantedBy(field, condition);
  const not = among ? '' : 'NOT ';
  const terms = termsOf(field);
  if (terms) {
    const found: number[] = [];
    (field.caseSensitive ? terms.texts : foldedTexts(terms.texts)).forEach((text, term) => {
      if (exact.has(text) || patterns.some((each) => matchesPieces(text, each))) found.push(term);
    });
    const test = (term: string): string => `${not}(${amongTermsSql(term, found)})`;
    return anySql(field, terms.sql(row), test, found.length);
  }
  const test = (value: string): string => {
    const sql = comparableSql(field, value);
    const listed = inSql(sql, [...exact], SQL_TYPES[field.kind]);
    return `${not}(${[listed, ...patterns.map((each) => piecesSql(sql, each))].join(' OR ')})`;
  };
  return anySql(field, field.sql(row), test, exact.size);
}

export function boundSql(
  stored: Field,
  { op, values, field: path }: Condition,
  row: string,
): string {
  const [given] = values;
  if (given === undefined) refuse('invalid_value', path, `"${op}" takes one value.`);
  const field = measured(stored);
  const bound = requireOperand(field.kind, field === stored ? given : inYears(given), path);
  const number = field.kind === 'json' ? readOperand('number', given) : undefined;
  const compare = (value: string): string => {
    if (number !== undefined)
      return `TRY_CAST(${operandSql('json', value)} AS DOUBLE) ${op} ${literal(number)}`;
    const folds = typeof bound === 'string' && !field.caseSensitive;
    return `${comparableSql(field, value)} ${op} ${literal(folds ? fold(bound) : bound)}`;
  };
  const test = (value: string): string =>
    `${compare(value)} AND NOT (${sparseSql(field, value) ?? 'false'})`;
  return anySql(field, field.sql(row), test, field.codes?.length ?? 0);
}

/** Testing a bit takes about half the time of IN. A shift beyond the last bit gives 0. */
function amongTermsSql(term: string, terms: number[]): string {
  if (terms.length < 2 || terms.at(-1)! >= MASK_BITS) return inSql(term, terms, 'INTEGER');
  const mask = terms.reduce((bits, each) => bits | (1n << BigInt(each)), 0n);
  return `(${mask}::BIGINT >> (${term})) & 1 = 1`;
}

function anySql(field: Field, sql: string, test: (value: string) => string, size: number): string {
  if (!field.many) return `(${test(sql)})`;
  // A long list is a subquery, which a lambda cannot hold.
  return size > SHORT_LIST
    ? `EXISTS (SELECT 1 FROM (SELECT unnest(${sql}) AS item) items WHERE ${test('items.item')})`
    : `len(list_filter(${sql}, lambda _item: ${test('_item')})) > 0`;
}

function wantedBy(field: Field, { values, field: path }: Condition): Wanted {
  const { kind, caseSensitive } = field;
  const coding = codingOf(field);
  const folded = <T extends Operand>(value: T): T | string =>
    typeof value === 'string' && !caseSensitive ? fold(value) : value;
  const patterns: string[][] = [];
  const read = (given: Scalar): Operand | Operand[] => {
    if (!isText(kind) && typeof given === 'string' && coding?.nodes.has(given)) return given;
    const operand = requireOperand(kind, given, path);
    if (kind === 'integer' && typeof operand === 'number' && Math.abs(operand) >= 2 ** 53)
      refuse('invalid_value', path, 'Give a whole number this large as text, in all its digits.');
    if (typeof operand !== 'string') return operand;
    const pieces = piecesOf(operand);
    if (pieces.length === 1) return pieces;
    if (patterns.push(pieces.map(folded)) > MAX_PATTERNS || operand.length > MAX_PATTERN_LENGTH)
      refuse(
        'invalid_value',
        path,
        `Give at most ${MAX_PATTERNS} values with a wildcard, of up to ${MAX_PATTERN_LENGTH} characters. Write \\* for a star itself.`,
      );
    return [];
  };
  const named = values.flatMap((given) => {
    const codes = typeof given === 'string' ? (coding?.labelled(given) ?? []) : [];
    if (codes.length === 0) return read(given);
    if (isText(kind)) return [...codes, String(given)];
    return readOperand(kind, given) === undefined ? codes : read(given);
  });
  const all = coding?.isTree ? coding.withDescendants(named, !caseSensitive) : named;
  return { exact: new Set(all.filter((each) => fits(kind, each)).map(folded)), patterns };
}

const foldedLists = new WeakMap<readonly string[], string[]>();

/** A list of terms only ever grows at its end. */
export function foldedTexts(texts: readonly string[]): string[] {
  const folded = foldedLists.get(texts) ?? [];
  foldedLists.set(texts, folded);
  while (folded.length < texts.length) folded.push(fold(texts[folded.length]!));
  return folded;
}
