import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import type { Surroundings } from './surroundings.js';

/** One line of standard input, or nothing if it ends first. Only a terminal is shown the question. */
export function ask(
  { stdin, stderr }: Surroundings,
  question: string,
  { hidden = false } = {},
): Promise<string> {
  const terminal = stdin.isTTY === true;
  const isEchoed = terminal && !hidden;
  const nowhere = new Writable({ write: (_piece, _encoding, done) => done() });
  const lines = createInterface({ input: stdin, output: isEchoed ? stderr : nowhere, terminal });
  if (terminal && hidden) stderr.write(question);
  return new Promise((resolve) => {
    // While it reads a line, the terminal gives Ctrl-C as a key.
    lines.once('SIGINT', () => process.kill(process.pid, 'SIGINT'));
    lines.once('close', () => resolve(''));
    lines.question(question, (answer) => {
      if (terminal && hidden) stderr.write('\n');
      resolve(answer.trim());
      lines.close();
    });
  });
}
