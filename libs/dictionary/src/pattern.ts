import { RE2JS, RE2JSException } from 're2js';

// The time to match grows with this too.
const LARGEST_PROGRAM = 1000;

/** Matches in time that is linear in the text, so that no pattern can hang a worker. */
export function compilePattern(source: string): (text: string) => boolean {
  const pattern = RE2JS.compile(source);
  return (text) => pattern.test(text);
}

/** Why a pattern cannot be given to `compilePattern`, if it cannot. */
export function patternProblem(source: string): string | undefined {
  try {
    const size = RE2JS.compile(source).programSize();
    return size > LARGEST_PROGRAM
      ? `It compiles to ${size} steps, and the limit is ${LARGEST_PROGRAM}. Give lengths as minLength and maxLength.`
      : undefined;
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    return `It is not a pattern that RE2 can run: ${error.message.replace(/^error parsing regexp: /, '')}`;
  }
}
