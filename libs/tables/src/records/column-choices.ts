import { columnLetters } from '#contracts';
import type { ReadOptions } from '#contracts';
import { REMARK_MARK } from '../files/index.js';
import { headingKey } from '../spelling/index.js';
import { renamingOf } from './read-options.js';

/** What the options say of columns. One with no heading goes by its letters. */
export class ColumnChoices {
  private readonly renamed: Map<string, string>;
  private readonly ignored: Set<string>;

  constructor({ column = [], ignore_column = [] }: ReadOptions) {
    const renamings = column.map(renamingOf).filter((each) => each !== undefined);
    this.renamed = new Map(renamings.map(([heading, name]) => [headingKey(heading), name]));
    this.ignored = new Set(ignore_column.map(headingKey));
  }

  /** The heading to go by. */
  nameOf(heading: string, index?: number): string {
    return (this.renamed.size > 0 && this.renamed.get(keyOf(heading, index))) || heading;
  }

  isIgnored(heading: string, index: number): boolean {
    return this.ignored.size > 0 && this.ignored.has(keyOf(heading, index));
  }
}

export function isRemark(name: string): boolean {
  return name.startsWith(REMARK_MARK);
}

function keyOf(heading: string, index?: number): string {
  return headingKey(heading || (index === undefined ? '' : columnLetters(index + 1)));
}
