import { CopyRowWriter } from './copy-binary.js';

// Arrays as Postgres takes them in a binary parameter, which spares it parsing each item.

const TEXT_TYPE = 25;
const UUID_TYPE = 2950;

export function textArray<Item>(items: Item[], textOf: (item: Item) => string): Uint8Array {
  const writer = new CopyRowWriter(32 * (items.length + 1)).array(TEXT_TYPE, items.length);
  for (const item of items) writer.text(textOf(item));
  return writer.finish();
}

export function uuidArray<Item>(items: Item[], idOf: (item: Item) => string): Uint8Array {
  const writer = new CopyRowWriter(20 * (items.length + 1)).array(UUID_TYPE, items.length);
  for (const item of items) writer.uuid(idOf(item));
  return writer.finish();
}
