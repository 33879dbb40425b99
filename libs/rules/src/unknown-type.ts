import { NOT_A_RECORD } from '#contracts';
import type { Fault } from '#contracts';
import { hintAt, nearest } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { quote, shown } from './quote.js';

export function unknownType(type: string, dictionary: Dictionary): Fault {
  if (type === NOT_A_RECORD)
    return { code: 'invalid_type', severity: 'error', message: 'A record must be a JSON object.' };
  const suggestion = nearest(type, Object.keys(dictionary.types));
  const message = type
    ? `The dictionary has no record type ${quote(type)}.${hintAt(suggestion)}`
    : 'The record has no type.';
  return { code: 'unknown_type', severity: 'error', value: shown(type), message, suggestion };
}
