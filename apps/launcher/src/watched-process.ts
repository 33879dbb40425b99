import { spawn } from 'node:child_process';
import type { SpawnOptions } from 'node:child_process';

export interface WatchedProcess {
  /** Settles when the process has ended, for whatever reason. */
  ended: Promise<void>;
  hasEnded(): boolean;
  stop(): Promise<void>;
  /** As a crash would. */
  kill(): Promise<void>;
}

// Runs the command, and signals it when the pipe from us closes: on request, or because we died.
const WATCHDOG = `
  signal=$1; shift
  exec 9<&0
  "$@" 9<&- & child=$!
  (read -r _ <&9; kill -"$signal" "$child" 2>/dev/null) & watcher=$!
  wait "$child"
  kill "$watcher" 2>/dev/null`;

/**
 * Starts a server that cannot outlive this process, even after kill -9. It is kept out of the
 * terminal's process group, so that Ctrl-C does not stop it before its clients.
 * `descriptors` are its file descriptors from 1 on.
 */
export function spawnWatched(
  command: string[],
  stopSignal: 'INT' | 'TERM',
  descriptors: number[],
  options: SpawnOptions = {},
): WatchedProcess {
  const child = spawn('/bin/sh', ['-c', WATCHDOG, 'watchdog', stopSignal, ...command], {
    ...options,
    detached: true,
    stdio: ['pipe', ...descriptors],
  });
  let hasEnded = false;
  const ended = new Promise((resolve) => child.once('exit', resolve).once('error', resolve)).then(
    () => {
      hasEnded = true;
    },
  );
  return {
    ended,
    hasEnded: () => hasEnded,
    stop: async () => {
      child.stdin?.destroy();
      await ended;
    },
    kill: async () => {
      if (!hasEnded) process.kill(-child.pid!, 'SIGKILL');
      await ended;
    },
  };
}
