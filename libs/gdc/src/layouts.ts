import type { Layout } from '#contracts';

/** Hands out one layout for each type and list of names, so that operations share them. */
export class Layouts {
  private readonly known = new Map<string, Layout>();

  constructor(private readonly partial: boolean) {}

  of(type: string, properties: string[]): Layout {
    const key = JSON.stringify([type, properties]);
    let layout = this.known.get(key);
    if (!layout)
      this.known.set(key, (layout = { type, properties, ...(this.partial && { partial: true }) }));
    return layout;
  }
}

/** Templates mark required names with an asterisk, and can be sent back as they are. */
export function withoutAsterisk(name: string): string {
  return name.startsWith('*') ? name.replace(/^\*+/, '') : name;
}
