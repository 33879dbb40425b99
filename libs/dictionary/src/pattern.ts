import { RE2JS } from 're2js';

/** Matches in time that is linear in the text, so that no pattern can hang a worker. */
export function compilePattern(source: string): (text: string) => boolean {
  const pattern = RE2JS.compile(source);
  return (text) => pattern.test(text);
}
