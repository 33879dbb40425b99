import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { LauncherSettings } from '#apps/launcher';
import type { ServiceName } from '#apps/launcher';
import { StartupError, loadSettings } from '#platform';
import type { Environment } from '#platform';
import { REPOSITORY } from './tool-cache.js';

export interface ServiceProcess {
  pid: number;
  /** Resolves with the exit code, which is null after a signal that it did not handle. */
  exited: Promise<number | null>;
  /** Rejects if the process ends first. */
  answers(path: '/healthz' | '/readyz'): Promise<void>;
  signal(name: NodeJS.Signals): Promise<number | null>;
}

const LONGEST_START_MS = 180_000;

/** The child stops when its channel to us closes, so it cannot outlive us. */
export function forkService(
  name: ServiceName,
  env: Environment,
  output: 'inherit' | number = 'inherit',
): ServiceProcess {
  const child = fork(join(REPOSITORY, `dist/apps/${name}/src/main.js`), {
    env,
    execArgv: ['--max-semi-space-size=32'],
    stdio: ['ignore', output, output, 'ipc'],
    detached: true,
  });
  const exited = once(child, 'exit').then(([code]) => code as number | null);
  const { url } = loadSettings(LauncherSettings, env);
  return {
    pid: child.pid!,
    exited,
    answers: async (path) => {
      const deadline = Date.now() + LONGEST_START_MS;
      while (child.exitCode === null && !child.signalCode && Date.now() < deadline) {
        const response = await fetch(url + path).catch(() => undefined);
        await response?.body?.cancel();
        if (response?.ok) return;
        await setTimeout(100);
      }
      throw new StartupError(`The ${name} service did not become ready.`);
    },
    signal: (signal) => {
      child.kill(signal);
      return exited;
    },
  };
}
