import fc from 'fast-check';
import { entity } from '../support/gdc.js';

// The small graph's rules, stated once more on a whole graph: a transaction succeeds exactly when
// the graph that it would leave is valid, and has all that has been submitted.

const TARGETS = {
  case: {},
  demographic: { cases: 'case' },
  sample: { cases: 'case', parent_samples: 'sample' },
  analyte: { samples: 'sample' },
  aliquot: { samples: 'sample', analytes: 'analyte' },
};

const IS_LINKED_WELL = {
  case: () => true,
  demographic: ({ cases }) => cases.length === 1,
  sample: ({ cases }) => cases.length === 1,
  analyte: ({ samples }) => samples.length === 1,
  aliquot: ({ samples, analytes }) => analytes.length + Math.min(samples.length, 1) === 1,
};

const nameOf = (type) => fc.integer({ min: 0, max: 2 }).map((number) => `${type}-${number}`);
const typeOf = (name) => name.split('-')[0];

const put = fc.oneof(
  ...Object.entries(TARGETS).map(([type, links]) =>
    fc.record({
      name: nameOf(type),
      links: fc.record(
        Object.fromEntries(
          Object.entries(links).map(([link, target]) => [
            link,
            fc.oneof(
              { weight: 3, arbitrary: fc.constant([]) },
              { weight: 4, arbitrary: fc.array(nameOf(target), { minLength: 1, maxLength: 1 }) },
              { weight: 1, arbitrary: fc.array(nameOf(target), { minLength: 2, maxLength: 2 }) },
              { weight: 1, arbitrary: fc.constant(null) },
            ),
          ]),
        ),
      ),
    }),
  ),
);

const START = [0, 1].flatMap((number) => [
  { name: `sample-${number}`, links: { cases: [`case-${number}`] } },
  { name: `case-${number}`, links: {} },
  { name: `analyte-${number}`, links: { samples: [`sample-${number}`] } },
]);
const anyName = fc.constantFrom(...Object.keys(TARGETS)).chain(nameOf);

export const steps = fc
  .array(
    fc.oneof(
      {
        weight: 4,
        arbitrary: fc.record({
          method: fc.constant('PUT'),
          puts: fc.array(put, { minLength: 1, maxLength: 2 }),
        }),
      },
      {
        weight: 1,
        arbitrary: fc.record({
          method: fc.constantFrom('PUT', 'POST'),
          puts: fc.array(put, { minLength: 1, maxLength: 5 }),
        }),
      },
      {
        weight: 2,
        arbitrary: fc.record({
          method: fc.constant('DELETE'),
          names: fc.uniqueArray(anyName, { minLength: 1, maxLength: 4 }),
        }),
      },
      { weight: 1, arbitrary: fc.constant({ method: 'SUBMIT' }) },
    ),
    { minLength: 15, maxLength: 20 },
  )
  .map((random) => [{ method: 'POST', puts: START }, ...random]);

type Graph = Map<string, Record<string, string[]>>;

function isValid(graph: Graph) {
  const withDemographic = [...graph]
    .filter(([name]) => typeOf(name) === 'demographic')
    .flatMap(([, links]) => links.cases);
  return (
    new Set(withDemographic).size === withDemographic.length &&
    [...graph].every(
      ([name, links]) =>
        IS_LINKED_WELL[typeOf(name)](links) &&
        Object.values(links)
          .flat()
          .every((parent) => parent !== name && graph.has(parent)),
    )
  );
}

export class GraphModel {
  private graph: Graph = new Map();
  private readonly ids = new Map<string, string>();
  private readonly submitted = new Set<string>();
  /** Those that are new or have changed since the last submit. */
  private readonly edited = new Set<string>();

  /** Returns how many records that submits. */
  submit() {
    const { size } = this.edited;
    for (const name of this.graph.keys()) this.submitted.add(name);
    this.edited.clear();
    return size;
  }

  states() {
    const stateOf = (name) => (this.edited.has(name) ? 'validated' : 'submitted');
    return Object.fromEntries([...this.graph.keys()].map((name) => [name, stateOf(name)]));
  }

  /** Undefined for a delete of nothing that exists. */
  request({ method, puts, names }: any, tenant) {
    if (puts) {
      const body = puts.map(({ name, links }) => {
        if (typeOf(name) === 'case') return tenant.aCase(name);
        const given = Object.entries<any>(links);
        return entity(
          typeOf(name),
          name,
          Object.fromEntries(given.filter(([, parents]) => parents)),
          {
            ...Object.fromEntries(given.filter(([, parents]) => !parents)),
            ...(typeOf(name) === 'demographic' && { age: 1 }),
          },
        );
      });
      return { method, path: tenant.gdc, body };
    }
    const ids = names.filter((name) => this.graph.has(name)).map((name) => this.ids.get(name));
    return ids.length > 0 ? { method, path: `${tenant.gdc}/entities/${ids.join()}` } : undefined;
  }

  /** Says whether the step succeeds. */
  apply({ method, puts = [], names = [] }: any) {
    const next: Graph = structuredClone(this.graph);
    if (new Set(puts.map(({ name }) => name)).size < puts.length) return false;
    for (const { name, links } of puts) {
      if (method === 'POST' && next.has(name)) return false;
      const merged = Object.keys(TARGETS[typeOf(name)]).map((link) => [
        link,
        links[link] === null
          ? []
          : [...new Set([...(next.get(name)?.[link] ?? []), ...(links[link] ?? [])])],
      ]);
      next.set(name, Object.fromEntries(merged));
    }
    for (const name of names) next.delete(name);
    for (const links of next.values())
      for (const link in links)
        links[link] = links[link].filter((parent) => !names.includes(parent));
    if (!isValid(next) || names.some((name) => this.submitted.has(name))) return false;
    for (const name of names) this.edited.delete(name);
    for (const [name, links] of next)
      if (JSON.stringify(links) !== JSON.stringify(this.graph.get(name))) this.edited.add(name);
    this.graph = next;
    return true;
  }

  learnIds(entities) {
    for (const { id, unique_keys } of entities)
      if (unique_keys) this.ids.set(unique_keys[0].submitter_id, id);
  }

  expected() {
    return Object.fromEntries(this.graph);
  }

  /** Stored records, in the form of `expected`. */
  describe(records) {
    const names = new Map(records.map(({ id, properties }) => [id, properties.submitter_id]));
    const linksOf = ({ type, properties }) =>
      Object.fromEntries(
        Object.keys(TARGETS[type]).map((link) => [
          link,
          (properties[link] ?? []).map(({ id }) => names.get(id)),
        ]),
      );
    return Object.fromEntries(
      records.map((record) => [record.properties.submitter_id, linksOf(record)]),
    );
  }

  /** One for each record's key, and one for each edge. */
  indexEntries() {
    const id = (name) => this.ids.get(name);
    return [...this.graph]
      .flatMap(([name, links]) => [
        id(name),
        ...Object.entries(links).flatMap(([link, parents]) =>
          parents.map((parent) => `${id(name)} ${link} ${id(parent)}`),
        ),
      ])
      .sort();
  }
}
