export const XML_START = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
export const SPREADSHEET_NAMESPACE = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
export const RELATIONSHIP_NAMESPACE =
  'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

const ENTITIES = new Map([
  ['&', '&amp;'],
  ['<', '&lt;'],
  ['>', '&gt;'],
  ['"', '&quot;'],
  ['\t', '&#9;'],
  ['\n', '&#10;'],
  ['\r', '&#13;'],
]);

/** Markup, what XML cannot hold, and an underscore that would be read as the start of _xHHHH_. */
const SPECIAL = /[&<>"\p{Cc}\p{Cs}\uFFFE\uFFFF]|_(?=x[\dA-Fa-f]{4}[_\p{Cc}\p{Cs}\uFFFE\uFFFF])/gu;

/** For the content of an element or of an attribute. */
export function escapeXml(text: string): string {
  return text.replace(SPECIAL, (character) => ENTITIES.get(character) ?? hexEscape(character));
}

function hexEscape(character: string): string {
  return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
}

export function textElement(text: string): string {
  const space = /^\s|\s$|[\t\n\r]/.test(text) ? ' xml:space="preserve"' : '';
  return `<t${space}>${escapeXml(text)}</t>`;
}

type Attributes = Record<string, string | number | undefined>;

/** `content` is XML already. Attributes with no value are left out. */
export function element(name: string, attributes: Attributes, content = ''): string {
  const given = Object.entries(attributes)
    .map(([key, value]) => (value === undefined ? '' : ` ${key}="${escapeXml(String(value))}"`))
    .join('');
  return content ? `<${name}${given}>${content}</${name}>` : `<${name}${given}/>`;
}

/** Nothing where there are no items, since Excel takes an empty list for damage. */
export function countedList(name: string, items: string[]): string {
  return items.length > 0 ? element(name, { count: items.length }, items.join('')) : '';
}

/** Their ids are rId1, rId2 and so on. */
export function relationshipsXml(links: [type: string, target: string][]): string {
  const items = links.map(([type, target], index) =>
    element('Relationship', {
      Id: `rId${index + 1}`,
      Type: `${RELATIONSHIP_NAMESPACE}/${type}`,
      Target: target,
    }),
  );
  const xmlns = 'http://schemas.openxmlformats.org/package/2006/relationships';
  return XML_START + element('Relationships', { xmlns }, items.join(''));
}
