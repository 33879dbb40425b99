import { LEFT_OUT, Refusal, invalidInput } from '#contracts';
import type { Fault, Properties, SubmittedDocument, XmlPlaces } from '#contracts';
import { own } from '#dictionary';
import type { Dictionary } from '#dictionary';
import type { JsonLimits } from '#formats';
import { EntityBuilder } from './entity-builder.js';
import type { BuiltEntity } from './entity-builder.js';
import type { WrittenPath } from './mapping-schema.js';
import { compileMapping } from './mapping.js';
import type { Mapping } from './mapping.js';
import type { Found } from './read-value.js';
import { decodeXml } from './xml/decode-xml.js';
import { parseXml } from './xml/parse-xml.js';
import type { XmlNode } from './xml/parse-xml.js';
import { Selector } from './xml/selector.js';

/** What a conversion needs besides the file. */
export interface BcrForm {
  name: string | null;
  /** In YAML. */
  mapping: string;
  projectCode: string;
  /** From the Content-Type. */
  charset?: string;
}

export interface BcrLimits extends JsonLimits {
  mostEntities: number;
}

// An ancestor's text goes into each entity below it, so a small file could make a great deal.
const TEXT_GROWTH = 2;
const FREE_TEXT = 2 ** 20;

/**
 * Turns a file into a JSON document of ordinary entities. Only that is kept, so the commit of a
 * dry run writes what it showed, and nothing that the mapping passes over is stored.
 */
export function convertBcr(
  bytes: Buffer,
  form: BcrForm,
  dictionary: Dictionary,
  limits: BcrLimits,
): SubmittedDocument {
  const mapping = compileMapping(form.mapping);
  const document = parseXml(decodeXml(bytes, form.charset), limits, mapping.attributes);
  const selector = new Selector(document, mapping.namespaces);
  for (const { path, because } of mapping.refuse) {
    const [node] = selector.select(path.steps);
    if (node) throw invalidInput('refused_xml', [{ at: `Line ${node.line}`, message: because }]);
  }

  const find = finder(selector, FREE_TEXT + TEXT_GROWTH * bytes.length);
  const gathered = new Gathered(mapping);
  const leftOut: string[] = [];
  for (const [type, rules] of Object.entries(mapping.types)) {
    const definition = own(dictionary.types, type);
    const roots = rules.map(({ root }) => selector.select(root.steps));
    const count = roots.reduce((sum, { length }) => sum + length, 0);
    if (!definition) {
      if (count > 0)
        leftOut.push(
          `The dictionary has no type ${type}, so the file's ${count} of them ${count > 1 ? 'are' : 'is'} left out.`,
        );
      continue;
    }
    if (gathered.entities.length + count > limits.mostEntities) {
      const message = `The file holds more than the limit of ${limits.mostEntities} entities. Send it as several.`;
      throw new Refusal('too_large', 'too_many_operations', message);
    }
    const setting = { type, definition, projectCode: form.projectCode, lacking: new Set<string>() };
    for (const [index, rule] of rules.entries())
      for (const node of roots[index]!)
        gathered.add(new EntityBuilder(rule, setting, (path) => find(path, node)), node.line);
  }

  const { entities, places, faults } = gathered;
  if (entities.length === 0) {
    const roots = Object.values(mapping.types).flatMap((rules) =>
      rules.map(({ root }) => root.written),
    );
    const nothing = `The mapping finds no entity in the file. It looks for ${[...new Set(roots)].join(', ')}.`;
    throw new Refusal('invalid', 'refused_xml', leftOut.join(' ') || nothing);
  }
  for (const message of leftOut)
    (faults[0] ??= []).push({ code: LEFT_OUT, severity: 'warning', message });
  return {
    name: form.name,
    format: 'json',
    text: JSON.stringify(entities),
    xml: { places, faults },
  };
}

function finder(
  selector: Selector,
  characters: number,
): (path: WrittenPath, from: XmlNode) => Found[] {
  return (path, from) => {
    const found: Found[] = [];
    for (const node of selector.select(path.steps, from)) {
      const text = selector.textOf(node);
      if (text) found.push({ text, line: node.line });
      characters -= text.length;
      if (characters >= 0) continue;
      const message = `Line ${node.line}: So much text is repeated in so many entities that they would be several times the size of the file.`;
      throw new Refusal('too_large', 'too_much_work', message);
    }
    return found;
  };
}

class Gathered {
  readonly entities: Properties[] = [];
  readonly faults: Record<number, Fault[]> = {};
  readonly places: XmlPlaces = { fields: [], lines: [], advice: [] };
  private readonly numbers = new Map<string, number>();

  constructor({ types }: Mapping) {
    for (const [type, rules] of Object.entries(types))
      for (const rule of rules)
        for (const [link, { advice }] of Object.entries({
          ...rule.edges,
          ...rule.edges_by_property,
        }))
          if (advice) this.places.advice.push({ type, link, advice });
  }

  add({ entity, lines, faults }: BuiltEntity, line: number): void {
    if (faults.length > 0) this.faults[this.entities.length] = faults;
    this.entities.push(entity);
    const fields = [...lines.keys()];
    const key = fields.join();
    if (!this.numbers.has(key)) this.numbers.set(key, this.places.fields.push(fields) - 1);
    this.places.lines.push([
      this.numbers.get(key)!,
      line,
      ...[...lines.values()].map((each) => each - line),
    ]);
  }
}
