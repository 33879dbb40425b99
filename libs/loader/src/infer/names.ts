const LONGEST_NAME = 255;
const NAME = /^[A-Za-z][A-Za-z0-9_]*$/;
/** The original loader adds these itself. */
const RESERVED = ['dx_codings', 'dx_ingested_at'];

/** Gives out valid names that differ by more than letter case. */
export class Names {
  private readonly taken = new Set(RESERVED);
  private readonly repeats = new Map<string, number>();

  /** Undefined if the text is no valid name, or is taken. */
  claim(text: string): string | undefined {
    const key = text.toLowerCase();
    if (!NAME.test(text) || text.length > LONGEST_NAME || this.taken.has(key)) return undefined;
    this.taken.add(key);
    return text;
  }

  /** The nearest free name. `filler` starts one whose text does not start with a letter. */
  mend(text: string, filler: string): string {
    const parts = withoutAccents(text).match(/[A-Za-z0-9]+/g) ?? [];
    const whole = (/^[A-Za-z]/.test(parts[0] ?? '') ? parts : [filler, ...parts]).join('_');
    const stem = whole.slice(0, LONGEST_NAME - 10);
    for (let count = (this.repeats.get(stem) ?? 0) + 1; ; count++) {
      const name = this.claim(count === 1 ? stem : `${stem}_${count}`);
      if (!name) continue;
      this.repeats.set(stem, count);
      return name;
    }
  }
}

function withoutAccents(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').replaceAll('ß', 'ss');
}

/** In lower case, so that `PatientID`, `patient_id` and `Patient id` give the same. */
export function wordsOf(name: string): string[] {
  const spaced = withoutAccents(name).replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return spaced.toLowerCase().match(/\p{L}+|\d+/gu) ?? [];
}

/** `birth_date` as `Birth date`. */
export function titleOf(name: string): string {
  const spaced = name.replace(/_+/g, ' ').trim();
  return spaced.charAt(0).toUpperCase() + spaced.slice(1);
}
