import { pipeline } from 'node:stream/promises';
import type { Failure } from '../failures.js';
import { EXIT } from '../failures.js';
import type { Screen, Surroundings } from '../surroundings.js';
import { Progress } from './progress.js';
import { counted, harmless } from './text.js';

const MOST_FAULTS_SHOWN = 50;

export type Content = AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>;

/** Everything that a command says goes through here, where text is made safe to show. */
export class Output {
  readonly progress: Progress;
  private results: Screen;

  constructor(
    private readonly screens: Pick<Surroundings, 'stdout' | 'stderr'>,
    readonly isJson: boolean,
  ) {
    this.results = screens.stdout;
    this.progress = new Progress(screens.stderr);
  }

  /** A command's one result: `value` for programs, and `lines` for people. */
  result(value: object, lines: string[]): void {
    this.write(this.results, this.isJson ? JSON.stringify(value, null, 2).split('\n') : lines);
  }

  /** For people only, and never mixed with the result. */
  note(...lines: string[]): void {
    this.write(this.screens.stderr, lines);
  }

  failure({ exit, code, message, details }: Failure): void {
    if (this.isJson)
      return this.result({ error: { code, message, exit: EXIT[exit], ...details } }, []);
    const { errors = [], request_id } = details;
    const faults = errors.map(({ at, message: text }) => (at ? `${at}: ${text}` : text));
    // A message that only repeats the first of the faults gives way to the list.
    const isRepeat = faults.length > 1 && message.startsWith(faults[0]!);
    const listed = faults.length === 1 && message.includes(errors[0]!.message) ? [] : faults;
    const unshown = listed.length - MOST_FAULTS_SHOWN;
    this.note(
      `error: ${isRepeat ? `There are ${counted(faults.length, 'fault')}.` : message}`,
      ...listed.slice(0, MOST_FAULTS_SHOWN).map((fault) => `  ${fault}`),
      ...(unshown > 0 ? [`  and ${unshown} more, which --json lists`] : []),
      ...(exit === 'fault' && request_id ? [`Request id: ${request_id}`] : []),
    );
  }

  /** Standard output is to carry data, so the result and any failure go to standard error. */
  reserveStdout(): void {
    this.results = this.screens.stderr;
    if (this.screens.stdout.isTTY) this.progress.turnOff();
  }

  /** Exact in a pipe or a file, and made safe on a terminal. */
  async data(content: Content): Promise<void> {
    const { stdout } = this.screens;
    this.reserveStdout();
    await pipeline(stdout.isTTY ? shown(content) : content, stdout, { end: false });
  }

  private write(screen: Screen, lines: string[]): void {
    this.progress.clear();
    if (lines.length > 0) screen.write(lines.map((line) => `${harmless(line)}\n`).join(''));
  }
}

async function* shown(content: Content): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  for await (const piece of content) {
    const text = typeof piece === 'string' ? piece : decoder.decode(piece, { stream: true });
    yield harmless(text.replaceAll('\r', ''), '\n\t');
  }
}
