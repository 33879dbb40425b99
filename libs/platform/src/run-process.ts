import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { StartupError } from './settings/load-settings.js';

const START_UP_GRACE_MS = 5000;
const LONGEST_STOP_MS = 25_000;

type Complain = (problem: unknown) => void;

export interface Stoppable {
  stop(): Promise<void>;
}

/**
 * Runs `start` as the whole job of this process, until a signal comes or its parent goes.
 */
export async function runProcess(
  start: () => Promise<Stoppable>,
  complain: Complain = console.error,
): Promise<void> {
  // On a large machine V8 lets a heap grow to four times what is live, however small our own limit is.
  setFlagsFromString('--heap-growing-percent=40');
  // Listeners stay on: npm and the terminal each send their own copy of a Ctrl-C.
  const stopAsked = new Promise((resolve) => {
    for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP', 'disconnect']) process.on(event, resolve);
    // Whoever kills npm means to kill what it runs, but npm cannot pass a SIGKILL on.
    const parent = process.ppid;
    if (process.env.npm_lifecycle_event)
      setInterval(() => process.ppid === parent || resolve(undefined), 250).unref();
  });
  // A start-up that is under way gets a moment to finish, so that it can stop in good order.
  const gaveUp = stopAsked.then(() => setTimeout(START_UP_GRACE_MS, undefined));
  // Stopping can hang on a broker that has gone. Unfinished work is safe to leave: it is sent again.
  void stopAsked.then(async () => {
    await setTimeout(LONGEST_STOP_MS);
    complain('Stopped without waiting any longer. Unfinished work resumes at the next start.');
    process.exit(1);
  });
  try {
    const running = await Promise.race([start(), gaveUp]);
    await stopAsked;
    await running?.stop();
    process.exit(0);
  } catch (error) {
    exitOnFailure(error, complain);
  }
}

export function exitOnFailure(error: unknown, complain: Complain = console.error): never {
  complain(error instanceof StartupError ? error.message : error);
  process.exit(1);
}
