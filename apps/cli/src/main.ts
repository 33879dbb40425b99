import { EXIT } from './failures.js';
import { run } from './run.js';

const { env, stdin, stdout, stderr } = process;
// npm runs a script in the clone, and says in INIT_CWD where the user was.
const isNpmScript = env.npm_lifecycle_event === 'accession';

stderr.on('error', () => undefined);
stdout.on('error', ({ code }: NodeJS.ErrnoException) => {
  // A reader that has seen enough is no failure. A full disk is.
  if (code === 'EPIPE') return;
  process.once('exit', (exit) => {
    if (exit === EXIT.fault) return;
    stderr.write(`error: Standard output cannot be written (${code}).\n`);
    process.exitCode = EXIT.fault;
  });
});

process.exitCode = await run(process.argv.slice(2), {
  env,
  stdin,
  stdout,
  stderr,
  cwd: (isNpmScript && env.INIT_CWD) || process.cwd(),
  siteRoot: process.cwd(),
  invocation: isNpmScript ? 'npm run -s accession --' : 'accession',
});
