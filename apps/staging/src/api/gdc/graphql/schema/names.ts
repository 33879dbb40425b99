/** Hands out names that GraphQL can take, each only once. A dictionary's start with a letter. */
export class Names {
  private readonly taken: Set<string>;

  constructor(reserved: Iterable<string> = []) {
    this.taken = new Set(reserved);
  }

  claim(wanted: string): string {
    let name = wanted.replace(/\W/g, '_');
    while (this.taken.has(name)) name += '_';
    this.taken.add(name);
    return name;
  }

  /** A name that is fine as it stands never goes to one that had to be changed. */
  claimAll(wanted: string[]): Map<string, string> {
    const isFree = (name: string): boolean => !/\W/.test(name) && !this.taken.has(name);
    const inTurn = [...wanted.filter(isFree), ...wanted.filter((name) => !isFree(name))];
    return new Map(inTurn.map((name) => [name, this.claim(name)]));
  }
}
