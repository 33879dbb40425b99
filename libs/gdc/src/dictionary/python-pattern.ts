import { patternProblem } from '#dictionary';

const LONGEST = 2000;

// Each is what goes between brackets. Python's classes take in all of Unicode, and RE2's only ASCII.
const UNICODE_CLASSES: Record<string, string> = {
  d: '\\p{Nd}',
  D: '\\P{Nd}',
  w: '\\pL\\pN_',
  W: '\\pM\\pS\\pZ\\pC\\p{Pd}\\p{Ps}\\p{Pe}\\p{Pi}\\p{Pf}\\p{Po}',
  s: '\\t-\\r\\x1c-\\x1f\\x85\\pZ',
  S: '\\pL\\pM\\pN\\pP\\pS\\p{Cf}\\p{Co}\\x00-\\x08\\x0e-\\x1b\\x7f-\\x84\\x86-\\x9f',
};

const ESCAPE = String.raw`\\(?:u[\da-fA-F]{4}|U[\da-fA-F]{8}|[0-3][0-7]{2}|.|$)`;
const IN_CLASS = new RegExp(`${ESCAPE}|\\[`, 'gsu');
const TOKEN = new RegExp(
  [
    ESCAPE,
    String.raw`\[\^?\]?(?:\\.|[^\\\]])*\]?`,
    String.raw`\(\?(?:#[^)]*\)|P<\w+>|P=|<?[=!]|[>(])`,
    String.raw`(?:[*+?]|\{\d*,\d*\}|\{\d+\})\+?`,
    '.',
  ].join('|'),
  'ysu',
);
const GLOBAL_FLAGS = /^\(\?([aimsux]+)\)/;

const NEED_BACKTRACKING: [RegExp, string][] = [
  [/^\(\?<?[=!]/, 'a lookahead or lookbehind'],
  [/^(\\[1-9]$|\(\?P=)/, 'a backreference'],
  [/^\(\?\(/, 'a conditional group'],
  [/^(\(\?>|([*+?]|\{.+\})\+$)/, 'an atomic group or possessive repeat'],
];

class Untranslatable extends Error {}

/** Rewrites a Python regular expression for RE2, or says why RE2 cannot run it. */
export function translatePattern(python: string): { pattern: string } | { problem: string } {
  if (python.length > LONGEST) return { problem: `It is longer than ${LONGEST} characters.` };
  try {
    const pattern = translate(python);
    const problem = patternProblem(pattern);
    return problem ? { problem } : { pattern };
  } catch (error) {
    if (error instanceof Untranslatable) return { problem: error.message };
    throw error;
  }
}

function translate(python: string): string {
  const [prefix = '', flags = ''] = GLOBAL_FLAGS.exec(python) ?? [];
  const kept = flags.replace(/[aux]/g, '');
  const ascii = flags.includes('a');
  const multiline = flags.includes('m') || /\(\?[is]*m[is]*:/.test(python);
  let pattern = kept && `(?${kept})`;
  for (let at = prefix.length; at < python.length;) {
    TOKEN.lastIndex = at;
    const [token] = TOKEN.exec(python)!;
    at += token.length;
    if (flags.includes('x') && /^[\s#]/.test(token)) {
      if (token === '#') at = `${python}\n`.indexOf('\n', at);
    } else {
      // Python's `$` also matches before a line end that closes the text.
      pattern += token === '$' && !multiline ? '\\n?$' : translateToken(token, ascii);
    }
  }
  return pattern;
}

function translateToken(token: string, ascii: boolean): string {
  const [, feature] = NEED_BACKTRACKING.find(([form]) => form.test(token)) ?? [];
  if (feature) throw new Untranslatable(`It uses ${feature}, which needs backtracking.`);
  if (token.startsWith('(?#')) return '';
  if (token.startsWith('(?P<')) return '(?:';
  if (token.startsWith('{,')) return `{0${token.slice(1)}`;
  if (token.startsWith('[')) {
    const inside = (part: string): string =>
      part === '[' ? '\\[' : part === '\\b' ? '\\x08' : translateEscape(part, ascii);
    return `[${token.slice(1).replace(IN_CLASS, inside)}`;
  }
  if (token === '\\Z') return '\\z';
  if (!token.startsWith('\\') || /^\\[AbB]$/.test(token)) return token;
  const escape = translateEscape(token, ascii);
  return /^\\[wWsS]$/.test(token) ? `[${escape}]` : escape;
}

function translateEscape(escape: string, ascii: boolean): string {
  const rest = escape.slice(1);
  if (/^[dws]$/i.test(rest)) return ascii ? escape : UNICODE_CLASSES[rest]!;
  if (/^[uU]./.test(rest)) return `\\x{${rest.slice(1)}}`;
  if (/^[a-zA-Z]$/.test(rest) && !'afnrtvx'.includes(rest))
    throw new Untranslatable(`The escape ${escape} is not supported.`);
  return rest > '\x7f' ? rest : escape;
}
