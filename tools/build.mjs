// Installs and builds whatever is out of date, so that every npm script works in a fresh clone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';

const INSTALLED_LOCK = 'node_modules/.accession-lock-hash';
const BUILT_SOURCES = 'dist/.sources-hash';
const BUILD_INPUTS = ['apps', 'libs', 'tools', '.swcrc', 'package-lock.json'];

function run(command, args, env = {}) {
  const result = spawnSync(command, args, { encoding: 'utf8', env: { ...process.env, ...env } });
  if (result.status !== 0) {
    console.error(result.error?.message ?? result.stdout + result.stderr);
    process.exit(result.status ?? 1);
  }
}

/** From names, sizes and times, which takes milliseconds where Nx takes seconds. */
function sourcesHash() {
  const hash = createHash('sha256');
  const add = (path) => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) for (const name of readdirSync(path)) add(`${path}/${name}`);
    else hash.update(`${path} ${stats?.size} ${stats?.mtimeMs}\n`);
  };
  BUILD_INPUTS.forEach(add);
  return hash.digest('hex');
}

function holds(file, text) {
  return existsSync(file) && readFileSync(file, 'utf8') === text;
}

const lockHash = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');
if (!holds(INSTALLED_LOCK, lockHash)) {
  console.error('Installing dependencies...');
  run('npm', ['ci', '--include=dev', '--no-audit']);
  writeFileSync(INSTALLED_LOCK, lockHash);
}

const sources = sourcesHash();
if (process.argv.includes('--if-stale') && holds(BUILT_SOURCES, sources)) process.exit(0);

if (!existsSync('dist')) console.error('Building...');
rmSync(BUILT_SOURCES, { force: true });
// Isolated plugins talk over Unix sockets, whose paths have a length limit.
run('node_modules/.bin/nx', ['run-many', '--target=build'], { NX_ISOLATE_PLUGINS: 'false' });
writeFileSync(BUILT_SOURCES, sources);
