import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const MAINS = {
  embedded: 'dist/apps/launcher/src/main.js',
  kafka: 'dist/tools/cluster/src/main.js',
};

/** Settings for a site that shares nothing with any other. */
export async function isolatedSettings() {
  for (;;) {
    // Below the range that the system hands out, and apart from the one that a site picks from.
    const port = 10_000 + Math.floor(Math.random() * 5000);
    const server = createServer().listen(port, '127.0.0.1');
    if (!(await once(server, 'listening').catch(() => false))) continue;
    await once(server.close(), 'close');
    return {
      ACCESSION_DATA_DIR: mkdtempSync(join(tmpdir(), 'accession test ')),
      ACCESSION_PORT: String(port),
      ACCESSION_DEMO: 'false',
    };
  }
}

export function removeData(settings) {
  rmSync(settings.ACCESSION_DATA_DIR, { recursive: true, force: true, maxRetries: 5 });
}

/** Starts the built product, and resolves when it says that it is ready. */
export async function launch(way, settings) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('ACCESSION_'));
  const child = spawn(process.execPath, [MAINS[way]], {
    env: { ...Object.fromEntries(inherited), ...settings },
    // The channel ends the site if the test runner dies.
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  const exited = once(child, 'exit');
  let output = '';
  await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => (output += text).includes('Ctrl-C stops it') && resolve());
    }
    child.once('close', (code) =>
      reject(new Error(`The site ended with code ${code}:\n${output}`)),
    );
  });
  return {
    pid: child.pid,
    admin: JSON.parse(readFileSync(join(settings.ACCESSION_DATA_DIR, 'admin.json'), 'utf8')),
    output: () => output,
    stop: async (signal = 'SIGINT') => {
      child.kill(signal);
      return (await exited)[0];
    },
  };
}
