const LONGEST_CODE = 80;
const MOST_WORDS = 10;

const SURELY = [
  /[^\s@]@[^\s@]+\.\p{L}{2}/u, // an email address
  /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i,
  /^\d{3}-\d\d-\d{4}$/,
];

const COMMON_NAMES = [
  'james',
  'john',
  'robert',
  'michael',
  'william',
  'david',
  'richard',
  'joseph',
  'thomas',
  'daniel',
  'paul',
  'peter',
  'mark',
  'george',
  'mary',
  'patricia',
  'jennifer',
  'linda',
  'elizabeth',
  'barbara',
  'susan',
  'sarah',
  'jane',
  'alice',
  'anna',
  'anne',
  'emma',
  'maria',
  'laura',
  'jose',
  'juan',
  'hans',
  'pierre',
  'marie',
  'mohammed',
  'muhammad',
  'ahmed',
  'smith',
  'jones',
  'johnson',
  'williams',
  'taylor',
  'davies',
  'davis',
  'miller',
  'wilson',
  'evans',
  'garcia',
  'rodriguez',
  'martinez',
  'martin',
  'müller',
  'schmidt',
  'rossi',
  'silva',
  'patel',
  'singh',
  'khan',
  'nguyen',
  'wang',
  'zhang',
  'chen',
  'kim',
  'lee',
];

const PERHAPS = [
  ...SURELY,
  /^[\da-f]{16,}$/i,
  /^\+?\(?\d{1,4}\)?([ .-]\(?\d{2,7}\)?){2,}$/, // a telephone number, or a date
  /^([A-Z]{1,2}\d[A-Z\d]? ?\d[A-Z]{2}|[A-Z]\d[A-Z] ?\d[A-Z]\d|\d{5}(-\d{4})?|\d{4} [A-Z]{2})$/i, // a postcode
  /^\d+\w?,? .*\b(street|st|road|rd|avenue|ave|lane|ln|drive|way|close|court|place|blvd)\b/i,
  /^(dr|mr|mrs|ms|miss|prof)\.? +\p{L}/iu,
  /^\p{Lu}\. ?\p{Lu}\p{Ll}+$/u, // an initial and a surname
  new RegExp(`(^|[ ,])(${COMMON_NAMES.join('|')})($|[ ,\\d])`, 'i'),
  /^https?:\/\//i,
];

/** Whether a value has the form of something that points to a person or a home. */
export function looksIdentifying(text: string, how: 'surely' | 'perhaps'): boolean {
  return (
    text.length <= 2 * LONGEST_CODE &&
    (how === 'surely' ? SURELY : PERHAPS).some((form) => form.test(text))
  );
}

/** Names that are on no list still have this form, which few sets of categories keep to throughout. */
export function lookLikeFullNames(values: string[]): boolean {
  return values.every((value) =>
    /^\p{Lu}\p{Ll}[\p{L}'’-]*\d*(,? \p{Lu}[\p{L}'’.-]*\d*){1,3}$/u.test(value),
  );
}

export function looksLikeFreeText(text: string): boolean {
  return text.length > LONGEST_CODE || /[\r\n]/.test(text) || text.split(/\s+/).length > MOST_WORDS;
}

/** Such as P0042 or a UUID: two columns do not share such values by chance. */
export function looksLikeIdentifier(text: string): boolean {
  return (
    /^(?=.*\p{L})(?=.*\d.*\d.*\d)[\p{L}\d_/.:-]{4,100}$|^\d{8,100}$/u.test(text.slice(0, 101)) ||
    SURELY[1]!.test(text)
  );
}
