/** For UUIDs and the dictionary's names, which need no escaping: the driver's own way is far slower. */
export function plainArray<Item>(items: Item[], textOf: (item: Item) => string): string {
  return items.length === 0 ? '{}' : `{"${items.map(textOf).join('","')}"}`;
}
