import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { StartupError } from '#platform';

function rootAbove(folder: string): string {
  return existsSync(join(folder, 'package.json')) ? folder : rootAbove(dirname(folder));
}

export const REPOSITORY = rootAbove(dirname(fileURLToPath(import.meta.url)));

export function run(
  [command, ...args]: string[],
  options: { cwd?: string; env?: NodeJS.ProcessEnv } = {},
): void {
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

/** The path of a program that is built from the Go package that go-tools.txt names. */
export function goTool(name: 'helm' | 'versitygw'): string {
  const source = readFileSync(join(REPOSITORY, 'tools/cluster/go-tools.txt'), 'utf8')
    .split('\n')
    .find((line) => line.includes(`/${name}@`))!;
  const folder = cached(basename(source).replace('@', '-'), (GOBIN) =>
    run(['go', 'install', source], { env: { ...process.env, GOBIN, CGO_ENABLED: '0' } }),
  );
  return join(folder, name);
}
