import { PROJECT_TYPE, own, uniqueKeysOf } from '#dictionary';
import type { Dictionary, Property, RecordType } from '#dictionary';
import type { Column } from '#gdc';
import { headingKey } from '../spelling/index.js';

/** What a column gives: a property, or one key of a link's parent. */
export interface Target extends Column {
  property: Property;
}

const TEXT: Property = { type: 'string' };
const PARENT_NUMBER = /^(.+?) ?#(\d{1,4})$/;

/** Null where several targets share a wording. */
type Index = Map<string, Target | null>;

/** Finds a type's properties and links by the headings that people give them. */
export class Headings {
  private static readonly known = new WeakMap<RecordType, Headings>();
  private readonly names: Index = new Map();
  private readonly titles: Index = new Map();
  private readonly looseNames: Index = new Map();
  private readonly looseTitles: Index = new Map();

  static of(dictionary: Dictionary, name: string): Headings {
    const type = dictionary.types[name]!;
    if (!this.known.has(type)) this.known.set(type, new Headings(dictionary, name));
    return this.known.get(type)!;
  }

  private constructor({ types, graph }: Dictionary, type: string) {
    const { properties, links = {} } = types[type]!;
    for (const [name, property] of Object.entries(properties)) {
      const target = { name, property };
      this.addName(name, target);
      add(this.looseTitles, headingKey(type + name), target);
      if (!property.title) continue;
      add(this.titles, property.title, target);
      add(this.looseTitles, headingKey(property.title), target);
    }
    if (graph)
      for (const name of ['id', 'project_id']) this.addName(name, { name, property: TEXT });
    for (const [name, { target }] of Object.entries(links)) {
      const parent = types[target]!;
      const byName = target === PROJECT_TYPE || 'submitter_id' in parent.properties;
      this.addName(name, { name, key: byName ? 'submitter_id' : 'id', property: TEXT });
      const keys = ['id', 'node_id', 'project_id', 'submitter_id', ...uniqueKeysOf(parent).flat()];
      for (const key of new Set(keys))
        this.addName(`${name}.${key}`, {
          name,
          key,
          property: own(parent.properties, key) ?? TEXT,
        });
    }
  }

  get allNames(): Iterable<string> {
    return this.names.keys();
  }

  find(heading: string): Target | undefined {
    const exact = this.names.get(heading) ?? this.titles.get(heading);
    if (exact) return exact;
    const key = headingKey(heading);
    const loose = this.looseNames.get(key) ?? this.looseTitles.get(key);
    if (loose) return loose;
    const [, link, number] = (heading.length < 500 && PARENT_NUMBER.exec(heading)) || [];
    const parent = link === undefined ? undefined : this.looseNames.get(headingKey(link));
    return parent?.key ? { ...parent, number } : undefined;
  }

  private addName(name: string, target: Target): void {
    if (this.names.has(name)) return;
    this.names.set(name, target);
    add(this.looseNames, headingKey(name), target);
  }
}

function add(index: Index, wording: string, target: Target): void {
  if (wording)
    index.set(wording, index.has(wording) && index.get(wording) !== target ? null : target);
}
