// Installs and builds whatever is out of date, so that every npm script works in a fresh clone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const INSTALLED_LOCK = 'node_modules/.accession-lock-hash';

function run(command, args, env = {}) {
  const result = spawnSync(command, args, { encoding: 'utf8', env: { ...process.env, ...env } });
  if (result.status !== 0) {
    console.error(result.error?.message ?? result.stdout + result.stderr);
    process.exit(result.status ?? 1);
  }
}

const lockHash = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');
if (!existsSync(INSTALLED_LOCK) || readFileSync(INSTALLED_LOCK, 'utf8') !== lockHash) {
  console.error('Installing dependencies...');
  run('npm', ['ci', '--include=dev', '--no-audit']);
  writeFileSync(INSTALLED_LOCK, lockHash);
}

if (!existsSync('dist')) console.error('Building...');
// Isolated plugins talk over Unix sockets, whose paths have a length limit.
run('node_modules/.bin/nx', ['run-many', '--target=build'], { NX_ISOLATE_PLUGINS: 'false' });
