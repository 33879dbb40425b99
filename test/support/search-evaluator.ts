import { FIELDS, SPARSE, TREE } from './search-world.js';

// What a query means, worked out on the plain objects of search-world.ts. It shares no code with the engine.

const lower = (text) => [...text].map((letter) => letter.toLowerCase()).join('');
const nameOf = (path) => path.split('.').at(-1);
const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);
const lineOf = (code) => (code ? [code, ...lineOf(TREE[code])] : []);
const isSparse = (name, value) => FIELDS[name].sparse && SPARSE.includes(value);

export function compare(a, b) {
  if (typeof a === 'string') return Buffer.compare(Buffer.from(a), Buffer.from(b));
  return a < b ? -1 : a > b ? 1 : 0;
}

function comparable(name, value) {
  const { type } = FIELDS[name];
  if (type === 'string') return lower(value);
  if (type === 'date_time') return Date.parse(value);
  if (type === 'boolean') return String(value) === 'true';
  return name === 'big' ? BigInt(value) : Number(value);
}

function valuesOf(row, path) {
  let rows = [row];
  for (const step of path.split('.').slice(0, -1))
    rows = [...new Set(rows.flatMap((each) => each.related[step]))];
  return rows.flatMap((each) => each.own[nameOf(path)] ?? []);
}

function equals(name, value, wanted) {
  const { type, list } = FIELDS[name];
  if (type !== 'string') return compare(comparable(name, value), comparable(name, wanted)) === 0;
  const tokens = lower(wanted).match(/\\\*|./gu) ?? [];
  const escaped = (token) => `\\u{${[...token].at(-1).codePointAt(0).toString(16)}}`;
  const source = tokens.map((token) => (token === '*' ? '.*' : escaped(token))).join('');
  const candidates = list && !tokens.includes('*') ? lineOf(value) : [value];
  return candidates.some((each) => new RegExp(`^${source}$`, 'u').test(lower(each)));
}

function meets(row, { op, field, values: wanted }) {
  const [name, values] = [nameOf(field), valuesOf(row, field)];
  const listed = (value) => wanted.some((each) => equals(name, value, each));
  if (op === 'is') return values.length === 0;
  if (op === 'not') return values.length > 0;
  if (op === '=' || op === 'in') return values.some(listed);
  if (op === 'excludeifany') return !values.some(listed);
  if (op === '!=' || op === 'exclude') return values.length === 0 || !values.every(listed);
  const signs = { '<': [-1], '<=': [-1, 0], '>': [1], '>=': [0, 1] }[op];
  return values.some(
    (value) =>
      !isSparse(name, value) &&
      signs.includes(compare(comparable(name, value), comparable(name, wanted[0]))),
  );
}

const NO_CHILD = { own: {}, related: { case: [], sample: [], aliquot: [] } };
const liesUnder = (filter, step) =>
  filter.content
    ? filter.op === 'or' && filter.content.every((each) => liesUnder(each, step))
    : filter.op !== 'excludeifany' && filter.field.startsWith(`${step}.`);
const stepDown = (filter) =>
  filter.content
    ? { ...filter, content: filter.content.map(stepDown) }
    : { ...filter, field: filter.field.replace(/^\w+\./, '') };

export function matches(row, filter) {
  if (!filter) return true;
  if (!filter.content) return meets(row, filter);
  if (filter.op === 'or') return filter.content.some((each) => matches(row, each));
  return filter.content.every((member) => {
    const step = Object.keys(row.related).find((each) => liesUnder(member, each));
    const content = filter.content.filter((each) => step && liesUnder(each, step));
    if (content.length < 2 || content.every(({ op }) => op === 'is')) return matches(row, member);
    const children = row.related[step!].length > 0 ? row.related[step!] : [NO_CHILD];
    return children.some((child) => matches(child, stepDown({ op: 'and', content })));
  });
}

export function sorted(rows, sorts) {
  const keyOf = (row, { field, order, mode = order === 'asc' ? 'min' : 'max' }) => {
    const values = valuesOf(row, field)
      .filter((value) => !isSparse(nameOf(field), value))
      .map((value) => comparable(nameOf(field), value))
      .sort(compare);
    if (values.length === 0) return undefined;
    if (mode === 'min' || mode === 'max') return values.at(mode === 'min' ? 0 : -1);
    return sum(values) / (mode === 'avg' ? values.length : 1);
  };
  return rows.toSorted((a, b) => {
    for (const sort of sorts) {
      const [x, y] = [keyOf(a, sort), keyOf(b, sort)];
      const absent = Number(x === undefined) - Number(y === undefined);
      if (absent) return sort.missing === 'first' ? -absent : absent;
      if (x !== undefined && compare(x, y)) return compare(x, y) * (sort.order === 'asc' ? 1 : -1);
    }
    return compare(a.id, b.id);
  });
}

export function hitOf(row, type, paths, isMany) {
  const hit = {};
  for (const path of paths) {
    const [step] = path.split('.');
    if (step === path) hit[path] = row.own[path];
    else if (row.related[step].length > 0) {
      const rest = paths.filter((each) => each.startsWith(`${step}.`));
      const below = rest.map((each) => each.slice(step.length + 1));
      const children = sorted(row.related[step], []).map((each) =>
        hitOf(each, step, below, isMany),
      );
      hit[step] = isMany(type, step) ? children : children[0];
    }
  }
  return hit;
}

export function withoutField(filter, field) {
  const fieldsOf = (each) => each.content?.flatMap(fieldsOf) ?? [each.field];
  if (!filter || fieldsOf(filter).every((each) => each === field)) return undefined;
  if (filter.op !== 'and') return filter;
  return { op: 'and', content: filter.content.flatMap((each) => withoutField(each, field) ?? []) };
}

export function facetOf(rows, { field, kind, size, foldsCase, interval, ranges }) {
  const name = nameOf(field);
  const { type, list, sparse } = FIELDS[name];
  const all = rows.map((row) => valuesOf(row, field));
  const plain = all.map((values) => values.filter((value) => !isSparse(name, value)));
  const tally = (lists) =>
    [...new Set<any>(lists.flat())].map((key) => ({
      key,
      count: lists.filter((keys) => keys.includes(key)).length,
    }));
  const folded = (key) => (foldsCase && type === 'string' && key ? lower(key) : key);
  const typed = (key) => (name === 'big' ? BigInt(key) : key);
  const buckets = (lists) =>
    tally(lists.map((keys) => keys.map(folded)))
      .sort((a, b) => b.count - a.count || compare(typed(a.key), typed(b.key)))
      .map((bucket) => {
        const code = String(bucket.key).toUpperCase();
        const isCode = list === 'tree' || isSparse(name, bucket.key);
        return isCode ? { ...bucket, label: `is ${code}`, parent: folded(TREE[code]) } : bucket;
      });

  const facet: any = { missing: all.filter((values) => values.length === 0).length };
  if (kind === 'terms') {
    const found = buckets(list === 'tree' ? all.map((codes) => codes.flatMap(lineOf)) : all);
    const more = found.length > size ? found.length - size : undefined;
    return { ...facet, buckets: found.slice(0, size), more };
  }
  if (sparse) facet.sparse = buckets(all.map((each) => each.filter((v) => isSparse(name, v))));
  if (kind === 'histogram') {
    facet.buckets = tally(plain.map((each) => each.map((v) => Math.floor(v / interval) * interval)))
      .sort((a, b) => a.key - b.key)
      .map((bucket) => ({ ...bucket, from: bucket.key, to: bucket.key + interval }));
  } else if (kind === 'ranges') {
    facet.buckets = ranges.map(({ from, to }) => ({
      key: `${from ?? '*'}-${to ?? '*'}`,
      count: plain.filter((each) => each.some((v) => !(v < from) && !(v >= to))).length,
      from,
      to,
    }));
  } else {
    const values = plain.flat().sort(compare);
    const count = values.length;
    const avg = sum(values) / count;
    const deviation = Math.sqrt(sum(values.map((value) => (value - avg) ** 2)) / count);
    const median = (values[(count - 1) >> 1] + values[count >> 1]) / 2;
    const found = { min: values[0], max: values.at(-1), sum: sum(values), avg };
    const near = { std_deviation: expect.closeTo(deviation, 6), percentiles: { 50: median } };
    facet.stats = count === 0 ? { count } : { count, ...found, ...near };
  }
  return facet;
}
