import { SaxesParser } from 'saxes';
import type { SaxesTagNS } from 'saxes';
import { Refusal, invalidInput } from '#contracts';
import type { JsonLimits } from '#formats';

/** An element, an attribute, or the document itself. */
export interface XmlNode {
  uri: string;
  local: string;
  line: number;
  /** Its place in the document. */
  order: number;
  /** Its own text, without that of its children. */
  text: string;
  parent?: XmlNode;
  children?: XmlNode[];
  attributes?: XmlNode[];
}

export interface XmlDocument {
  root: XmlNode;
  nodes: number;
  /** Each prefix with every URI that it is declared for. */
  namespaces: Map<string, Set<string>>;
}

const MOST_ATTRIBUTES = 1000;
const MOST_NAMESPACES = 1000;
const LONGEST_URI = 1000;

/** With seven handlers V8 makes a plain parser a slow hash table. A subclass has room for them. */
class Parser extends SaxesParser<{ xmlns: true }> {}

/** Keeps only the attributes with these local names: they are most of a BCR file, and seldom read. */
export function parseXml(text: string, limits: JsonLimits, kept: Set<string>): XmlDocument {
  const parser = new Parser({ xmlns: true });
  const document: XmlDocument = { root: nodeOf('', '', 1, 0), nodes: 1, namespaces: new Map() };
  let [open, depth, line, attributes, declared] = [document.root, 0, 1, 0, 0];

  const refuse = (code: string, message: string, at = parser.line): never => {
    throw invalidInput(code, [{ at: `Line ${at}`, message }]);
  };
  const add = ({ uri, local }: { uri: string; local: string }, parent: XmlNode): XmlNode => {
    if (document.nodes > limits.maxValues) {
      const message = `The file holds more than ${limits.maxValues} elements. Send it as several.`;
      throw new Refusal('too_large', 'too_many_values', message);
    }
    return nodeOf(uri, local, line, document.nodes++, parent);
  };
  const declare = ({ ns }: SaxesTagNS): void => {
    for (const prefix in ns) {
      const uris = document.namespaces.get(prefix) ?? new Set();
      if (uris.has(ns[prefix]!)) continue;
      if (ns[prefix]!.length > LONGEST_URI)
        refuse('malformed_xml', `A namespace is longer than ${LONGEST_URI} characters.`);
      if (++declared > MOST_NAMESPACES)
        refuse('malformed_xml', `The file declares more than ${MOST_NAMESPACES} namespaces.`);
      document.namespaces.set(prefix, uris.add(ns[prefix]!));
    }
  };
  const addText = (more: string): void => {
    if (!open.children || /\S/.test(more)) open.text += more;
  };

  parser.on('error', ({ message }) => {
    const reason = message.replace(/^\d+:\d+: /, '').slice(0, 200);
    refuse('malformed_xml', `The file is not well-formed XML: ${reason.replace(/\.?$/, '.')}`);
  });
  parser.on('doctype', (body) => {
    const message = 'A DOCTYPE is not allowed, since entities are never expanded. Remove it.';
    refuse('doctype', message, parser.line - (body.length - body.replaceAll('\n', '').length));
  });
  parser.on('opentagstart', () => {
    // The parser has read the character after the name, which may be a line break.
    line = parser.column === 0 ? parser.line - 1 : parser.line;
    attributes = 0;
    if (++depth > limits.maxDepth)
      refuse('too_deep', `Elements are nested more than ${limits.maxDepth} levels deep.`, line);
  });
  parser.on('attribute', () => {
    if (++attributes > MOST_ATTRIBUTES)
      refuse('malformed_xml', `An element has more than ${MOST_ATTRIBUTES} attributes.`, line);
  });
  parser.on('opentag', (tag) => {
    declare(tag);
    const element = add(tag, open);
    (open.children ??= []).push(element);
    open = element;
    if (kept.size === 0) return;
    for (const attribute of Object.values(tag.attributes))
      if (kept.has(attribute.local))
        (element.attributes ??= []).push({ ...add(attribute, element), text: attribute.value });
  });
  parser.on('closetag', () => {
    open = open.parent!;
    depth--;
  });
  parser.on('text', addText);
  parser.on('cdata', addText);

  if (!/^\s*</.test(text)) {
    const what = /\S/.test(text) ? 'does not start with "<", so it is not XML' : 'is empty';
    throw new Refusal('invalid', 'malformed_xml', `The body ${what}.`);
  }
  parser.write(text).close();
  return document;
}

function nodeOf(
  uri: string,
  local: string,
  line: number,
  order: number,
  parent?: XmlNode,
): XmlNode {
  return { uri, local, line, order, text: '', parent, children: undefined, attributes: undefined };
}
