import type { Readable, Writable } from 'node:stream';

export type Screen = Writable & { isTTY?: boolean };

/** All that a command takes from its process, so that it can run inside another. */
export interface Surroundings {
  env: Record<string, string | undefined>;
  stdin: Readable & { isTTY?: boolean };
  stdout: Screen;
  stderr: Screen;
  /** The user's folder, against which their paths are resolved. */
  cwd: string;
  /** Where `npm start` would look for the data folder. */
  siteRoot: string;
  /** How the user types this command. */
  invocation: string;
}
