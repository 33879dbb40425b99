import { damaged, excerpt } from '../faults.js';

const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
const REFERENCE = /\r\n?|&(?:#x([\da-fA-F]+);|#(\d+);|(\w+);)?/g;
const [CR, AMPERSAND] = [13, 38];

export function unescapeXml(text: string): string {
  // Most texts are a few characters, for which a loop is quicker than a search.
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === AMPERSAND || code === CR) return text.replace(REFERENCE, resolve);
  }
  return text;
}

function resolve(all: string, hex?: string, decimal?: string, name = ''): string {
  if (all.startsWith('\r')) return '\n';
  const point = hex ? parseInt(hex, 16) : Number(decimal);
  const text = point <= 0x10ffff ? String.fromCodePoint(point) : ENTITIES.get(name);
  if (text === undefined) throw damaged(`its XML holds ${excerpt(all)}, which means nothing`);
  return text;
}

/** A workbook writes what XML cannot hold, such as a carriage return, as `_x000D_`. */
export function unescapeText(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
}

/** XML lets a flag be written in two ways. */
export function isSet(flag: string | undefined): boolean {
  return flag === '1' || flag === 'true';
}
