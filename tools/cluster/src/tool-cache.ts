import { spawnSync } from 'node:child_process';
import { hash } from 'node:crypto';
import { existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { StartupError } from '#platform';

function rootAbove(folder: string): string {
  return existsSync(join(folder, 'package.json')) ? folder : rootAbove(dirname(folder));
}

export const REPOSITORY = rootAbove(dirname(fileURLToPath(import.meta.url)));

export function run([command, ...args]: string[], options: { cwd?: string } = {}): void {
  const result = spawnSync(command!, args, { ...options, encoding: 'utf8' });
  if (result.status === 0) return;
  throw new StartupError(
    result.error
      ? `"${command}" was not found. README.md says what each command needs.`
      : `${command} failed:\n${result.stdout}${result.stderr}`,
  );
}

/** A folder that `fill` makes once. It appears whole, even if two processes race for it. */
export function cached(name: string, fill: (draft: string) => void): string {
  const folder = join(REPOSITORY, 'node_modules/.cache', name);
  if (existsSync(folder)) return folder;
  process.stderr.write(`Fetching ${name}...\n`);
  const draft = `${folder}.${process.pid}`;
  fill(draft);
  if (existsSync(folder)) rmSync(draft, { recursive: true });
  else renameSync(draft, folder);
  return folder;
}

/** The path of a program that is built from its Go module. */
export function goTool(name: 'helm' | 'versitygw'): string {
  const script = join(REPOSITORY, 'tools/cluster/build-go-tool.sh');
  const folder = cached(`${name}-${digestOf(script)}`, (draft) => run([script, name, draft]));
  return join(folder, name);
}

/** Names what is made from a file, so that a change to it makes that anew. */
export function digestOf(path: string): string {
  return hash('sha256', readFileSync(path)).slice(0, 12);
}
