import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { run } from '../../apps/cli/src/run.js';

/** A user with an empty folder of their own, who runs the command within this process. */
export class CliUser {
  readonly folder = mkdtempSync(join(tmpdir(), 'accession user '));
  readonly env: Record<string, string | undefined> = { HOME: this.folder };

  path(name) {
    return join(this.folder, name);
  }

  /** A text is split at its spaces. */
  async run(line: string | string[], { stdin = '', isTTY = false } = {}) {
    const written = { stdout: '', stderr: '' };
    const screen = (name) =>
      Object.assign(
        new Writable({ write: (piece, _, done) => ((written[name] += piece), done()) }),
        { isTTY, columns: 80 },
      );
    const exit = await run(Array.isArray(line) ? line : line.split(' '), {
      env: this.env,
      stdin: Object.assign(Readable.from([stdin]), { isTTY }),
      stdout: screen('stdout'),
      stderr: screen('stderr'),
      cwd: this.folder,
      siteRoot: this.folder,
      invocation: 'accession',
    });
    return { exit, ...written };
  }

  async json(line: string, exit = 0) {
    const ran = await this.run(`${line} --json`);
    expect(ran).toMatchObject({ exit });
    return JSON.parse(ran.stdout);
  }

  remove() {
    rmSync(this.folder, { recursive: true, force: true });
  }
}
