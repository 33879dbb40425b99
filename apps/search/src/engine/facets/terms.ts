import { codingOf } from '../coding.js';
import type { Coding } from '../coding.js';
import {
  SQL_TYPES,
  fits,
  fold,
  isDate,
  isText,
  operandSql,
  termsOf,
  unnestSql,
} from '../operands.js';
import type { Operand } from '../operands.js';
import { hasSeveral, refuse } from '../paths.js';
import type { NamedPath } from '../paths.js';
import type { FacetQuery } from '../query.js';
import { foldedTexts } from '../value-tests.js';
import { bucketsOf, keyOf } from './buckets.js';
import { MAX_BUCKETS, tallySql } from './plan.js';
import type { Plan, Values } from './plan.js';

export function termsPlan(path: NamedPath, query: FacetQuery): Plan {
  const { field } = path;
  const { size: asked = MAX_BUCKETS } = query;
  if (!Number.isInteger(asked) || asked < 0)
    refuse('invalid_facet', query.field, 'Its size must be a whole number from 0 up.');
  const size = Math.min(asked, MAX_BUCKETS);
  const folds = Boolean(query.foldsCase) && isText(field.kind);
  const coding = codingOf(field);
  const tree = coding?.isTree && !isDate(field.kind) ? coding : undefined;
  // Counts can be added up only where no row is in two of them.
  const several = hasSeveral(path);
  const known = termsOf(field);
  const merges = (texts: readonly string[]): boolean =>
    Boolean(tree) || (folds && new Set(foldedTexts(texts)).size < texts.length);
  const terms = known && !(several && merges(known.texts)) ? known : undefined;
  const rollsUpHere = tree && !several;
  const cutsInSql = !terms && !tree;

  const tallies = (values: Values): string[] => {
    if (terms) return [tallySql(values, 'v')];
    const value = field.kind === 'json' ? operandSql('json', 'v') : 'v';
    if (rollsUpHere) return [tallySql(values, value)];
    const key = tree ? `coalesce(above, ${value}::VARCHAR)` : value;
    const from = tree
      ? `${values.from} LEFT JOIN ${ancestorsSql(tree, path)} ON code = ${value}`
      : values.from;
    const all = tallySql({ ...values, from }, folds ? `lower(${key})` : key);
    if (!cutsInSql) return [all];
    return [
      `${all} ORDER BY 2 DESC, 1 LIMIT ${size}`,
      `SELECT '' AS key, count(*) AS n FROM (${all})`,
    ];
  };

  return {
    path,
    column: (terms ?? field).sql,
    terms: terms?.texts.length,
    onlyCounts: true,
    tallies,
    finish([found = [], distinct]) {
      const counts = new Map<Operand, number>();
      for (const { key: text, n } of found) {
        const key = terms ? terms.texts[Number(text)]! : keyOf(field, text);
        const keys = rollsUpHere ? tree.withAncestors(key) : [key];
        for (const each of folds ? new Set(keys.map((one) => fold(String(one)))) : keys)
          counts.set(each, (counts.get(each) ?? 0) + n);
      }
      const buckets = bucketsOf(field, counts, folds).slice(0, size);
      const more = (distinct?.[0]?.n ?? counts.size) - buckets.length;
      return more > 0 ? { buckets, more } : { buckets };
    },
  };
}

/** Each code with itself and with every code above it. */
function ancestorsSql(tree: Coding, { field: { kind } }: NamedPath): string {
  const pairs = [...tree.nodes.keys()]
    .filter((code) => fits(kind, code))
    .flatMap((code) => tree.withAncestors(code).map((above) => ({ code, above })));
  const codes = pairs.map(({ code }) => code);
  const aboves = pairs.map(({ above }) => above);
  return `(SELECT ${unnestSql(codes, SQL_TYPES[kind])} AS code, ${unnestSql(aboves, 'VARCHAR')} AS above)`;
}
