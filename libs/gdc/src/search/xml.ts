const ESCAPES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\r': '&#13;',
};

/** XML has no way to write most control characters, so they become U+FFFD. */
function escaped(text: string): string {
  return text
    .replace(/[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, '\uFFFD')
    .replace(/[&<>"\r]/g, (character) => ESCAPES[character] ?? character);
}

/** As Python prints it, since the GDC's tables and XML do. */
export function scalarText(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}

/** A list's members are `item` elements. With a `depth`, each element has an indented line. */
export function xmlElement(name: string, value: unknown, depth?: number): string {
  const [indent, end] = depth === undefined ? ['', ''] : ['\t'.repeat(depth), '\n'];
  const isName = /^[A-Za-z_][\w.-]*$/.test(name);
  const [open, close] = isName ? [name, name] : [`key name="${escaped(name)}"`, 'key'];
  let content = escaped(scalarText(value));
  if (typeof value === 'object' && value !== null) {
    const children = Object.entries(value)
      .filter(([, child]) => child !== undefined)
      .map(([key, child]) =>
        xmlElement(
          Array.isArray(value) ? 'item' : key,
          child,
          depth === undefined ? depth : depth + 1,
        ),
      );
    if (children.length > 0) content = end + children.join('') + indent;
  }
  return indent + (content ? `<${open}>${content}</${close}>` : `<${open}/>`) + end;
}
