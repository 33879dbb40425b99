import type { ReadOptions } from '#contracts';
import { didYouMean } from '#dictionary';
import { headingKey } from '#tables';
import { misuse } from '../failures.js';
import { dayFieldOf } from './headings.js';

export interface ColumnFlags {
  date?: string[];
  index?: string[];
  case?: string[];
  keep?: string[];
}

type Flag = keyof ColumnFlags | 'column' | 'ignore-column';

interface Choice {
  flag: Flag;
  heading: string;
  value: string;
  isUsed?: boolean;
}

/** What the flags say of columns. */
export class Choices {
  private readonly all: Choice[];
  private readonly headings = new Set<string>();

  constructor(flags: ColumnFlags, options: ReadOptions) {
    const given: Record<Flag, string[] | undefined> = {
      date: flags.date,
      index: flags.index,
      case: flags.case,
      keep: flags.keep,
      column: options.column,
      'ignore-column': options.ignore_column,
    };
    this.all = Object.entries(given).flatMap(([flag, texts = []]) =>
      texts.map((text) => choiceOf(flag as Flag, text)),
    );
  }

  has(flag: Flag): boolean {
    return this.all.some((choice) => choice.flag === flag);
  }

  names(heading: string): boolean {
    return this.all.some((choice) => headingKey(choice.heading) === headingKey(heading));
  }

  /** Undefined where the flag does not name the column. */
  of(flag: Flag, heading: string): string | undefined {
    this.headings.add(heading);
    const key = headingKey(heading);
    const found = this.all.filter((each) => each.flag === flag && headingKey(each.heading) === key);
    for (const choice of found) choice.isUsed = true;
    return found.at(-1)?.value;
  }

  checkAllUsed(): void {
    const unused = this.all.find(({ isUsed }) => !isUsed);
    if (!unused) return;
    const { flag, heading } = unused;
    throw misuse(
      `--${flag}: no column is headed "${heading}".${didYouMean(heading, this.headings)}`,
    );
  }
}

function choiceOf(flag: Flag, text: string): Choice {
  const [, heading, value] = /^(.+)=([^=]+)$/.exec(text)?.map((part) => part.trim()) ?? [];
  if (flag === 'column' && !heading) throw misuse('--column has the form Heading=property.');
  if (flag === 'column') return { flag, heading: heading!, value: value! };
  if (flag !== 'date' && flag !== 'index') return { flag, heading: text, value: text };
  if (value && !/^days_to_\w+$/.test(value))
    throw misuse(`--${flag} ${text}: the property must start with days_to_.`);
  return { flag, heading: heading ?? text, value: value ?? dayFieldOf(text) };
}
