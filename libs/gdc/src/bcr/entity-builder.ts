import { v5 } from 'uuid';
import { LEFT_OUT, LINK_OPTIONAL } from '#contracts';
import type { Fault, Properties } from '#contracts';
import { CASE_TYPE, PROJECT_TYPE, own } from '#dictionary';
import type { RecordType } from '#dictionary';
import type { EdgeMapping, Rule, WrittenPath } from './mapping-schema.js';
import { readProperty } from './read-property.js';
import { choose, unixSeconds } from './read-value.js';
import type { Found, Report } from './read-value.js';

export interface BuiltEntity {
  entity: Properties;
  /** Of each field that the file gives. */
  lines: Map<string, number>;
  faults: Fault[];
}

/** What the entities of one type share. */
export interface TypeSetting {
  type: string;
  definition: RecordType;
  projectCode: string;
  /** The fields that the dictionary lacks and that have been warned of. */
  lacking: Set<string>;
}

/** Makes the entity for one match of a rule's root, from which `find` follows paths. */
export class EntityBuilder implements BuiltEntity {
  readonly entity: Properties;
  readonly lines = new Map<string, number>();
  readonly faults: Fault[] = [];

  constructor(
    rule: Rule,
    private readonly setting: TypeSetting,
    private readonly find: (path: WrittenPath) => Found[],
  ) {
    this.entity = { type: setting.type };
    this.identify(rule);
    this.addProperties(rule);
    this.addDates(rule);
    for (const edges of [rule.edges, rule.edges_by_property])
      for (const name in edges) this.link(name, edges[name]!);
    this.linkToProject();
  }

  private identify({ id, generated_id: generated }: Rule): void {
    const path = id ?? generated!.name;
    const matches = this.find(path);
    if (matches.length === 0)
      return this.reporter('id')(
        'error',
        `is made from ${path.written}, which is missing or empty.`,
      );
    const found = choose(matches, {}, this.reporter('id'));
    if (!found) return;
    const { namespace, suffix = '' } = generated ?? {};
    const text = found.text.toLowerCase();
    this.set('id', namespace ? v5(Buffer.from(text + suffix), namespace) : text, found.line);
  }

  private addProperties({ properties }: Rule): void {
    for (const [name, mapping] of Object.entries(properties)) {
      const property = own(this.setting.definition.properties, name);
      if (mapping.required_only && !property?.required) continue;
      if (property) {
        const reading = readProperty(mapping, property, this.find, this.reporter(name));
        const isList = property.many && reading?.value !== null;
        if (reading) this.set(name, isList ? [reading.value] : reading.value, reading.line);
        continue;
      }
      const sources = [mapping, ...mapping.or];
      const [found] = sources.flatMap(({ path }) => (path ? this.find(path).slice(0, 1) : []));
      if (found || sources.some((source) => source.default !== undefined)) this.lacks(name, found);
    }
  }

  private addDates({ datetime_properties: dates }: Rule): void {
    for (const [name, paths] of Object.entries(dates)) {
      const report = this.reporter(name);
      const [day, month, year] = [paths.day, paths.month, paths.year].map(
        (path) => path && choose(this.find(path), {}, report),
      );
      if (own(this.setting.definition.properties, name))
        this.set(name, unixSeconds({ day, month, year }, report), year?.line);
      else if (year) this.lacks(name, year);
    }
  }

  private link(name: string, { path, key, suffix = '', optional }: EdgeMapping): void {
    const found = this.find(path);
    if (found.length === 0) return;
    if (!own(this.setting.definition.links, name)) return this.lacks(name, found[0]);
    const values = new Set(found.map(({ text }) => (key ? text + suffix : text.toLowerCase())));
    const mark = optional ? { [LINK_OPTIONAL]: true } : {};
    const parents = [...values].map((value) => ({ [key ?? 'id']: value, ...mark }));
    this.set(name, parents, found[0]!.line);
  }

  private linkToProject(): void {
    const { type, definition, projectCode } = this.setting;
    for (const [name, { target, required }] of Object.entries(definition.links ?? {}))
      if (target === PROJECT_TYPE && (required || type === CASE_TYPE))
        this.entity[name] ??= { code: projectCode };
  }

  private set(name: string, value: unknown, line?: number): void {
    if (value === undefined) return;
    this.entity[name] = value;
    if (line) this.lines.set(name, line);
  }

  private lacks(name: string, found?: Found): void {
    const { type, lacking } = this.setting;
    if (lacking.has(name)) return;
    lacking.add(name);
    const message = `is not in the dictionary, so it is left out of every ${type}.`;
    this.reporter(name)('warning', message, found?.line);
  }

  private reporter(field: string): Report {
    return (severity, message, line) => {
      const code = severity === 'error' ? 'invalid_type' : LEFT_OUT;
      this.faults.push({ code, severity, field, message: `${field} ${message}` });
      if (line) this.lines.set(field, line);
    };
  }
}
