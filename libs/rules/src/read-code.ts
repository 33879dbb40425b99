import type { Code, CodeIndex } from '#dictionary';
import { quote } from './quote.js';
import type { Suggester } from './suggester.js';
import { BadValue } from './value-readers.js';

export function describeCode({ value, label }: Code): string {
  return label ? `${quote(value)} (${label})` : quote(value);
}

/** For a text that is no code's exact spelling. */
export function ambiguousCode(text: string, index: CodeIndex): BadValue | undefined {
  const alike = index.matches(text);
  if (alike.length < 2) return undefined;
  const codes = alike.slice(0, 5).map(({ value }) => quote(value));
  return new BadValue(
    'ambiguous_code',
    `fits the codes ${codes.join(', ')}, which differ only in letter case or spacing. Write one of them exactly.`,
  );
}

export function readCode(
  text: string,
  by: 'value' | 'label',
  index: CodeIndex,
  suggester: Suggester,
): Code | BadValue {
  const labelled = by === 'label' ? index.byLabel(text) : undefined;
  if (labelled && labelled.length > 1) {
    const codes = labelled.slice(0, 5).map(({ value }) => quote(value));
    return new BadValue('ambiguous_label', `fits the codes ${codes.join(', ')}. Send the code.`);
  }
  const code = labelled?.[0] ?? index.byValue(text) ?? ambiguousCode(text, index);
  if (code) return code;

  const meant = suggester.suggest(index, text);
  if (!meant) return new BadValue('unknown_code', 'is not on the list.');
  const suggestion = (by === 'label' && meant.label) || meant.value;
  const described = by === 'label' ? quote(suggestion) : describeCode(meant);
  return new BadValue('unknown_code', `is not on the list. Did you mean ${described}?`, suggestion);
}
