import { CASE_TYPE, PROGRAM_TYPE, PROJECT_TYPE, isRootType } from '#dictionary';
import type { Dictionary, Link } from '#dictionary';

export interface TypeLink extends Link {
  child: string;
}

/** How the types of some graph dictionaries hang together, below their projects. */
export class TypeGraph {
  private readonly up = new Map<string, TypeLink[]>();
  private readonly known = new Map<string, Set<string>>();

  constructor(dictionaries: Dictionary[]) {
    for (const { types } of dictionaries) {
      for (const [child, { links = {}, category }] of Object.entries(types)) {
        // A sample may name a diagnosis, but few do. People mean those of its case.
        const isAside = ({ target, required }: Link): boolean =>
          !required && category === 'biospecimen' && types[target]?.category === 'clinical';
        const own = Object.values(links).filter(
          (link) => !isRootType(link.target) && !isAside(link),
        );
        const isNew = (link: Link): boolean =>
          !this.up
            .get(child)
            ?.some(
              (each) => each.target === link.target && each.multiplicity === link.multiplicity,
            );
        if (!isRootType(child))
          this.up.set(child, [
            ...(this.up.get(child) ?? []),
            ...own.filter(isNew).map((link) => ({ ...link, child })),
          ]);
      }
    }
  }

  get types(): string[] {
    return [...this.up.keys()];
  }

  linksFrom(child: string): TypeLink[] {
    return this.up.get(child) ?? [];
  }

  isBelow(type: string, ancestor: string): boolean {
    if (!this.known.has(type)) this.known.set(type, this.ancestors(type));
    return type !== ancestor && this.known.get(type)!.has(ancestor);
  }

  /** Every link on any way from the type up to the ancestor. */
  linksBetween(type: string, ancestor: string): TypeLink[] {
    const from = new Set([type, ...this.ancestors(type, ancestor)]);
    return [...from]
      .flatMap((child) => this.linksFrom(child))
      .filter(
        ({ child, target }) =>
          child !== ancestor && (target === ancestor || this.isBelow(target, ancestor)),
      );
  }

  /** It stops at each type that every way passes. Types that are not in line meet at the case. */
  route(from: string, to: string): string[] {
    if (from === to) return [];
    if (to === PROGRAM_TYPE) return [...this.route(from, PROJECT_TYPE), to];
    if (from === PROGRAM_TYPE) return [PROJECT_TYPE, ...this.route(PROJECT_TYPE, to)];
    if (isRootType(from) || isRootType(to)) return [to];
    if (this.isBelow(from, to)) return [...this.unavoidable(from, to), to];
    if (this.isBelow(to, from)) return [...this.unavoidable(to, from).reverse(), to];
    const meeting =
      this.isBelow(from, CASE_TYPE) && this.isBelow(to, CASE_TYPE) ? CASE_TYPE : PROJECT_TYPE;
    return [...this.route(from, meeting), ...this.route(meeting, to)];
  }

  /** From the lowest up. */
  private unavoidable(type: string, ancestor: string): string[] {
    const between = [...this.ancestors(type, ancestor)].filter((each) => each !== type);
    return between.filter((each) => !this.ancestors(type, each).has(ancestor));
  }

  /** Nearest first, by ways that do not pass `avoided`. */
  private ancestors(type: string, avoided?: string): Set<string> {
    const found = new Set([type]);
    for (const child of found)
      for (const { target } of this.linksFrom(child)) if (target !== avoided) found.add(target);
    found.delete(type);
    return found;
  }
}
