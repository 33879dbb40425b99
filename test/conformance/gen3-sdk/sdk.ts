import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { REPOSITORY, cached, digestOf, run } from '#cluster';

const FOLDER = join(REPOSITORY, 'test/conformance/gen3-sdk');
const REQUIREMENTS = join(FOLDER, 'requirements.txt');

/** The Gen3 SDK in a Python process of its own. It keeps its tokens under `home`. */
export function startSdk(home: string) {
  const pip = 'python3 -m pip install --quiet --no-deps --no-compile --disable-pip-version-check';
  const packages = cached(`gen3-sdk-${digestOf(REQUIREMENTS)}`, (draft) =>
    run([...pip.split(' '), '--target', draft, '--requirement', REQUIREMENTS]),
  );
  // -S hides the machine's own packages.
  const python = spawn('python3', ['-S', join(FOLDER, 'drive.py')], {
    env: { PATH: process.env.PATH, HOME: home, PYTHONPATH: packages },
  });
  const closed = once(python, 'close');
  const answers = createInterface(python.stdout)[Symbol.asyncIterator]();
  let printed = '';
  python.stderr.on('data', (text) => (printed += text));
  // A process that has ended is reported by the call that finds no answer.
  python.stdin.on('error', () => undefined);

  return {
    /** Calls a method of Gen3Submission, or `log_in` with the arguments of Gen3Auth. */
    call: async (method: string, ...parameters) => {
      python.stdin.write(`${JSON.stringify([method, ...parameters])}\n`);
      const { done, value } = await answers.next();
      if (done) throw new Error(`Python ended:\n${await closed.then(() => printed)}`);
      const { result, raised } = JSON.parse(value);
      if (raised) throw new Error(`${raised}\n${printed.slice(-2000)}`);
      return result;
    },
    stop: () => {
      python.kill();
      return closed;
    },
  };
}
