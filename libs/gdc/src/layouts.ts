import type { Layout } from '#contracts';

/** Hands out one layout for each type and list of names, so that operations share them. */
export class Layouts {
  private readonly known = new Map<string, Layout>();
  private readonly lastOfType = new Map<string, Layout>();

  constructor(private readonly traits: Pick<Layout, 'partial' | 'fromTable'>) {}

  of(type: string, properties: string[]): Layout {
    const last = this.lastOfType.get(type);
    if (
      last?.properties.length === properties.length &&
      properties.every((name, index) => name === last.properties[index])
    )
      return last;
    const key = JSON.stringify([type, properties]);
    const layout = this.known.get(key) ?? {
      type,
      properties,
      ...this.traits,
    };
    this.known.set(key, layout);
    this.lastOfType.set(type, layout);
    return layout;
  }
}

/** Templates mark required names with an asterisk, and can be sent back as they are. */
export function withoutAsterisk(name: string): string {
  return name.startsWith('*') ? name.replace(/^\*+/, '') : name;
}
