import type { Code, CodeIndex } from '#dictionary';
import { quote } from './quote.js';
import type { Suggester } from './suggester.js';
import { BadValue } from './value-readers.js';

export function describeCode({ value, label }: Code): string {
  return label ? `${quote(value)} (${label})` : quote(value);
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
  const code = labelled?.[0] ?? index.byValue(text);
  if (code) return code;

  const meant = suggester.suggest(index, text);
  if (!meant) return new BadValue('unknown_code', 'is not on the list.');
  const suggestion = (by === 'label' && meant.label) || meant.value;
  const described = by === 'label' ? quote(suggestion) : describeCode(meant);
  return new BadValue('unknown_code', `is not on the list. Did you mean ${described}?`, suggestion);
}
