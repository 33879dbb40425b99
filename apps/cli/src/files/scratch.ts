import { mkdtempSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Files that can hold records, and must not outlast the command, even when it is interrupted. */
export class Scratch {
  private readonly paths: string[] = [];

  /** In a folder that only this user can read. */
  file(name = 'file'): string {
    return join(this.adopt(mkdtempSync(join(tmpdir(), 'accession-'))), name);
  }

  adopt(path: string): string {
    if (this.paths.push(path) === 1)
      for (const signal of SIGNALS) process.on(signal, this.onSignal);
    return path;
  }

  remove(): void {
    for (const signal of SIGNALS) process.off(signal, this.onSignal);
    for (const path of this.paths.splice(0)) rmSync(path, { recursive: true, force: true });
  }

  private readonly onSignal = (signal: NodeJS.Signals): void => {
    this.remove();
    process.exit(128 + constants.signals[signal]);
  };
}
