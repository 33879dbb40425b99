import { run } from './run.js';

const { env, stdin, stdout, stderr } = process;
// npm runs a script in the clone, and says in INIT_CWD where the user was.
const isNpmScript = env.npm_lifecycle_event === 'accession';

for (const stream of [stdout, stderr]) {
  stream.on('error', ({ code }: NodeJS.ErrnoException) => {
    // A reader that has seen enough is no failure. A full disk is.
    if (code !== 'EPIPE') process.once('exit', () => (process.exitCode ||= 5));
  });
}

process.exitCode = await run(process.argv.slice(2), {
  env,
  stdin,
  stdout,
  stderr,
  cwd: (isNpmScript && env.INIT_CWD) || process.cwd(),
  siteRoot: process.cwd(),
  invocation: isNpmScript ? 'npm run -s accession --' : 'accession',
});
