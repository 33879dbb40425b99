import type { Code, CodeList } from './model.js';

// Only there can one letter be written in two ways.
const BEYOND_LATIN_1 = /[\u0100-\uffff]/;

/** The form in which text is compared when letter case does not matter. */
export function foldCase(text: string): string {
  const trimmed = text.trim();
  return (BEYOND_LATIN_1.test(trimmed) ? trimmed.normalize() : trimmed).toLowerCase();
}

/** The form in which codes are compared, where the kind and number of spaces do not matter either. */
export function fold(text: string): string {
  return foldCase(text).replace(/\s+/g, ' ');
}

/** Finds codes whatever their letter case or spacing. */
export class CodeIndex {
  private readonly exact = new Map<string, Code>();
  private readonly folded = new Map<string, Code[]>();
  private labels?: Map<string, Code[]>;

  constructor(readonly list: CodeList) {
    for (const code of list.codes) {
      for (const spelling of [code.value, ...(code.aliases ?? [])]) {
        this.exact.set(spelling, code);
        const alike = this.folded.get(fold(spelling));
        if (!alike) this.folded.set(fold(spelling), [code]);
        else if (alike.at(-1) !== code) alike.push(code);
      }
    }
  }

  /** Undefined also where the text fits several codes. */
  byValue(value: string): Code | undefined {
    const exact = this.exact.get(value);
    if (exact) return exact;
    const alike = this.matches(value);
    return alike.length === 1 ? alike[0] : undefined;
  }

  /** A dataset's list can hold codes that differ only in letter case, such as Yes and yes. */
  matches(value: string): Code[] {
    return this.folded.get(fold(value)) ?? [];
  }

  /** Several codes can share a text. A label wins over another code's synonym. */
  byLabel(label: string): Code[] {
    const wanted = fold(label);
    const all = (this.labels ??= this.indexLabels()).get(wanted) ?? [];
    const codes = all.every(({ placeholder }) => placeholder)
      ? all
      : all.filter(({ placeholder }) => !placeholder);
    const labelled = codes.filter((code) => fold(code.label ?? '') === wanted);
    return labelled.length > 0 ? labelled : codes;
  }

  private indexLabels(): Map<string, Code[]> {
    const labels = new Map<string, Code[]>();
    for (const code of this.list.codes) {
      for (const wording of new Set(wordingsOf(code).map(fold))) {
        const sharing = labels.get(wording);
        if (sharing) sharing.push(code);
        else labels.set(wording, [code]);
      }
    }
    return labels;
  }
}

export function wordingsOf({ label, synonyms = [] }: Code): string[] {
  return label ? [label, ...synonyms] : synonyms;
}

const indexes = new WeakMap<CodeList, CodeIndex>();

/** Indexes each list when it is first asked for, and once for as long as it is in use. */
export function codeIndexes(lists: Record<string, CodeList>): (list: string) => CodeIndex {
  return (name) => {
    const list = lists[name] ?? { codes: [] };
    if (!indexes.has(list)) indexes.set(list, new CodeIndex(list));
    return indexes.get(list)!;
  };
}
