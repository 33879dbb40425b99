import { Refusal } from '#contracts';
import { parseInput } from '../input/parse-input.js';

export type Environment = Record<string, string | undefined>;

const PREFIX = 'ACCESSION_';

/** A fault that an operator can mend, shown without a stack trace. */
export class StartupError extends Error {}

function variableOf(property: string): string {
  return PREFIX + property.replace(/[A-Z]/g, '_$&').toUpperCase();
}

function propertyOf(variable: string): string {
  const words = variable.slice(PREFIX.length).toLowerCase();
  return words.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** Reads `maxBodyBytes` from ACCESSION_MAX_BODY_BYTES, and so on. An empty variable is unset. */
export function loadSettings<Settings extends object>(
  type: new () => Settings,
  env: Environment,
): Settings {
  const given = Object.entries(env)
    .filter(([variable, value]) => variable.startsWith(PREFIX) && value)
    .map(([variable, value]) => [propertyOf(variable), value]);
  try {
    return parseInput(type, Object.fromEntries(given), 'ignore');
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const lines = error.faults.map(({ at, message }) => `  ${message.replace(at, variableOf(at))}`);
    throw new StartupError(`The settings are not valid:\n${lines.join('\n')}`);
  }
}
