import { isRootType } from '#dictionary';
import { quote } from '#rules';
import { someOf } from './check.js';
import type { ReadinessCheck } from './check.js';

/** A character that cannot be seen is given by its number. */
function described(character: string): string {
  const number = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
  return /[ -~\p{L}]/u.test(character) ? quote(character) : `U+${number}`;
}

export const invalidCharacter: ReadinessCheck = {
  code: 'INVALID_CHARACTER',
  severity: 'error',
  title: 'A submitter_id has a character that is not allowed',
  advice:
    'Use only letters from A to Z, digits, _, . and -. To rename a record, send it with its id.',
  // The server names the records of a built-in type.
  types: ({ types }) =>
    Object.entries(types)
      .filter(([name, type]) => type.properties.submitter_id && !type.built_in && !isRootType(name))
      .map(([name]) => name),
  find(record) {
    const name = record.properties.submitter_id;
    const found = typeof name === 'string' && name.match(/[^\w.-]/gu);
    if (!found) return [];
    return [
      { record, message: `Its submitter_id holds ${someOf([...new Set(found)].map(described))}.` },
    ];
  },
};
