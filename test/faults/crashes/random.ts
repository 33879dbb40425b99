import { createHash } from 'node:crypto';

/** A seeded stream of choices. Each name has its own, so that timing cannot change what one gets. */
export class Random {
  private draws = 0;

  constructor(private readonly name: string) {}

  below(bound: number) {
    const digest = createHash('md5').update(`${this.name} ${this.draws++}`).digest();
    return digest.readUInt32BE() % bound;
  }

  pick<Item>(items: readonly Item[]) {
    return items[this.below(items.length)];
  }

  shuffled<Item>(items: readonly Item[]) {
    const left = [...items];
    return items.map(() => left.splice(this.below(left.length), 1)[0]);
  }
}
