import { Refusal } from '#contracts';
import type { Operand, Path, Step, Test } from './parse-path.js';
import type { XmlDocument, XmlNode } from './parse-xml.js';

// The bundled mappings visit a node about 20 times.
const VISITS_PER_NODE = 300;
const FREE_VISITS = 1_000_000;
const WORTH_REMEMBERING = 200;

/** Evaluates paths over one document, in time that is bounded by its size. */
export class Selector {
  private readonly uris = new Map<string, Set<string>>();
  private readonly remembered = new Map<Step, Map<XmlNode, XmlNode[]>>();
  private visitsLeft: number;

  /** `patterns` give the URI of a prefix that the document does not declare. */
  constructor(
    private readonly document: XmlDocument,
    private readonly patterns: Record<string, string> = {},
  ) {
    this.visitsLeft = FREE_VISITS + VISITS_PER_NODE * document.nodes;
  }

  /** In the order of the document. */
  select(path: Path, from = this.document.root): XmlNode[] {
    if (path.length > 1) return inOrder(path.flatMap((steps) => this.select([steps], from)));
    let nodes = [from];
    for (const step of path[0]!) {
      nodes =
        nodes.length === 1
          ? this.follow(step, nodes[0]!)
          : inOrder(nodes.flatMap((node) => this.follow(step, node)));
    }
    return nodes;
  }

  /** Without the white space around it. */
  textOf({ text }: XmlNode): string {
    this.spend(text.length >> 6);
    return text.trim();
  }

  /** Remembers costly steps, since many entities ask the same of one ancestor. */
  private follow(step: Step, from: XmlNode): XmlNode[] {
    let found = this.remembered.get(step)?.get(from);
    if (!found) {
      const before = this.visitsLeft;
      found = this.evaluate(step, from);
      if (before - this.visitsLeft > WORTH_REMEMBERING) {
        const ofStep = this.remembered.get(step) ?? new Map<XmlNode, XmlNode[]>();
        this.remembered.set(step, ofStep.set(from, found));
      }
    }
    this.spend(1 + 4 * found.length);
    return found;
  }

  private evaluate({ axis, prefix, local, predicates }: Step, from: XmlNode): XmlNode[] {
    const candidates = axis === 'root' ? [this.document.root] : along(axis, from);
    this.spend(candidates.length);
    const uris = prefix === undefined || prefix === '*' ? undefined : this.urisOf(prefix);
    const isNamed = (node: XmlNode): boolean =>
      (local === '*' ? node.local !== '' : node.local === local) &&
      (uris ? uris.has(node.uri) : prefix === '*' || node.uri === '');
    let nodes = local === undefined ? candidates : candidates.filter(isNamed);
    for (const predicate of predicates) {
      if (typeof predicate !== 'number')
        nodes = nodes.filter((node) => this.holds(predicate, node));
      else nodes = predicate < 0 ? nodes.slice(-1) : nodes.slice(predicate - 1, predicate);
    }
    // Positions among ancestors count from the nearest.
    return axis.startsWith('ancestor') ? nodes.reverse() : nodes;
  }

  private holds(test: Test, node: XmlNode): boolean {
    switch (test.is) {
      case 'and':
        return test.of.every((each) => this.holds(each, node));
      case 'or':
        return test.of.some((each) => this.holds(each, node));
      case 'not':
        return !this.holds(test.of[0]!, node);
      case 'present':
        return this.select(test.of, node).length > 0;
      case '=':
        return this.texts(test.of, node).includes(test.text);
      case '!=':
        return this.texts(test.of, node).some((text) => text !== test.text);
      case 'contains':
        return (this.texts(test.of, node)[0] ?? '').includes(test.text);
      case 'starts-with':
        return (this.texts(test.of, node)[0] ?? '').startsWith(test.text);
    }
  }

  private texts(operand: Operand, node: XmlNode): string[] {
    if (operand === 'local-name') return [node.local];
    if (operand === 'namespace-uri') return [node.uri];
    return this.select(operand, node).map((each) => this.textOf(each));
  }

  private urisOf(prefix: string): Set<string> {
    if (!this.uris.has(prefix)) {
      const { namespaces } = this.document;
      const pattern = Object.hasOwn(this.patterns, prefix) ? this.patterns[prefix]! : undefined;
      const all = [...namespaces.values()].flatMap((uris) => [...uris]);
      const alike = all.filter((uri) => pattern !== undefined && fits(uri, pattern));
      this.uris.set(prefix, namespaces.get(prefix) ?? new Set(alike));
    }
    return this.uris.get(prefix)!;
  }

  private spend(visits: number): void {
    this.visitsLeft -= visits;
    if (this.visitsLeft >= 0) return;
    const message = `The mapping's paths visit each element of this file more than ${VISITS_PER_NODE} times. Send it as several files, or use narrower paths.`;
    throw new Refusal('too_large', 'too_much_work', message);
  }
}

function along(axis: Exclude<Step['axis'], 'root'>, from: XmlNode): XmlNode[] {
  if (axis === 'child') return from.children ?? [];
  if (axis === 'attribute') return from.attributes ?? [];
  if (axis === 'parent') return from.parent ? [from.parent] : [];
  const nodes = axis.endsWith('self') ? [from] : [];
  if (axis.startsWith('descendant')) descend(from, nodes);
  if (axis.startsWith('ancestor'))
    for (let above = from.parent; above; above = above.parent) nodes.push(above);
  return nodes;
}

function descend({ children }: XmlNode, nodes: XmlNode[]): void {
  for (const child of children ?? []) {
    nodes.push(child);
    descend(child, nodes);
  }
}

function inOrder(nodes: XmlNode[]): XmlNode[] {
  return nodes.sort((a, b) => a.order - b.order).filter((node, index) => node !== nodes[index - 1]);
}

/** A `*` stands for one part of the URI, such as its version. */
function fits(uri: string, pattern: string): boolean {
  const [parts, wanted] = [uri.split('/'), pattern.split('/')];
  return (
    parts.length === wanted.length &&
    wanted.every((part, index) => part === '*' || part === parts[index])
  );
}
