import { spawnSync } from 'node:child_process';
import {
  chownSync,
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { StartupError } from '#platform';
import { spawnWatched } from '../watched-process.js';
import type { WatchedProcess } from '../watched-process.js';
import { accountFor } from './postgres-account.js';
import type { Account } from './postgres-account.js';
import { postgresBinaries } from './postgres-binaries.js';

const SERVER_SETTINGS = [
  'listen_addresses=127.0.0.1',
  'unix_socket_directories=',
  'max_connections=200',
  'shared_buffers=256MB',
  'max_wal_size=4GB',
  // Errors would otherwise bring statements and rows into the log.
  'log_error_verbosity=terse',
  'log_min_error_statement=panic',
  'log_checkpoints=off',
];

/** Runs the Postgres programs on one folder, as whichever account that takes. */
export class PostgresFolder {
  private readonly logFile: string;

  private constructor(
    private readonly path: string,
    private readonly account: Account | undefined,
    private readonly binaries: string,
  ) {
    this.logFile = `${path}.log`;
  }

  static async open(path: string): Promise<PostgresFolder> {
    mkdirSync(path, { recursive: true, mode: 0o700 });
    const account = accountFor(path);
    return new PostgresFolder(path, account, await postgresBinaries(account));
  }

  /** Under another name until it is whole, so that an interrupted first start can be repeated. */
  initialiseIfNew(password: string): void {
    if (existsSync(join(this.path, 'data'))) return;
    rmSync(join(this.path, 'draft'), { recursive: true, force: true });
    const passwordFile = join(this.path, 'password');
    writeFileSync(passwordFile, password, { mode: 0o600 });
    if (this.account) chownSync(passwordFile, this.account.uid, this.account.gid);
    const { status } = this.withDescriptors((folder, descriptors) =>
      spawnSync(
        join(this.binaries, 'initdb'),
        [
          `--pgdata=${folder}/draft`,
          `--pwfile=${folder}/password`,
          '--username=postgres',
          '--auth=scram-sha-256',
          '--encoding=UTF8',
          '--locale=C',
          '--locale-provider=builtin',
          '--builtin-locale=C.UTF-8',
        ],
        { ...this.account, cwd: '/', env: {}, stdio: ['ignore', ...descriptors] },
      ),
    );
    rmSync(passwordFile);
    if (status !== 0) throw this.failure('could not be set up');
    renameSync(join(this.path, 'draft'), join(this.path, 'data'));
  }

  spawnServer(port: number): WatchedProcess {
    const settings = [...SERVER_SETTINGS, `port=${port}`].flatMap((setting) => ['-c', setting]);
    return this.withDescriptors((folder, descriptors) =>
      spawnWatched(
        [join(this.binaries, 'postgres'), '-D', `${folder}/data`, ...settings],
        'INT',
        descriptors,
        { ...this.account, cwd: '/', env: { LC_ALL: 'C' } },
      ),
    );
  }

  failure(what: string): StartupError {
    const lastLines = readIfPresent(this.logFile).trim().split('\n').slice(-3).join('\n');
    return new StartupError(`Postgres ${what}. The end of ${this.logFile}:\n${lastLines}`);
  }

  /** The server that holds the folder now. A lock left by a dead one is cleared. */
  runningServer(): { pid: number; port: number } | undefined {
    const lockFile = join(this.path, 'data/postmaster.pid');
    const [pid, , , port] = readIfPresent(lockFile).split('\n').map(Number);
    if (!pid || !port) return undefined;
    if (isPostgres(pid)) return { pid, port };
    // Postgres would take a zombie, or a process that was given the same id, for a live server.
    rmSync(lockFile, { force: true });
    return undefined;
  }

  /**
   * Another account may be unable to pass through the folders above ours. It is handed ours
   * already open, as descriptor 3, which spares changing anyone's permissions.
   */
  private withDescriptors<Result>(use: (folder: string, descriptors: number[]) => Result): Result {
    const log = openSync(this.logFile, 'a', 0o600);
    const folder = openSync(this.path, 'r');
    try {
      return use(this.account && process.platform === 'linux' ? '/proc/self/fd/3' : this.path, [
        log,
        log,
        folder,
      ]);
    } finally {
      closeSync(log);
      closeSync(folder);
    }
  }
}

function readIfPresent(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

function isPostgres(pid: number): boolean {
  const command =
    process.platform === 'linux'
      ? readIfPresent(`/proc/${pid}/cmdline`)
      : spawnSync('ps', ['-o', 'command=', '-p', String(pid)], { encoding: 'utf8' }).stdout;
  return /bin\/postgres[\0 ]-D/.test(command);
}
