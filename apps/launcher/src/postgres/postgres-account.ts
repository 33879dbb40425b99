import { execFileSync, spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';

export interface Account {
  uid: number;
  gid: number;
}

const NOBODY: Account = { uid: 65_534, gid: 65_534 };

/** Postgres refuses to run as root. Returns who it runs as then, having given them `folder`. */
export function accountFor(folder: string): Account | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const { uid, gid } = statSync(folder);
  if (uid !== 0) return { uid, gid };
  const account = accountNamed('postgres') ?? NOBODY;
  execFileSync('chown', ['-R', `${account.uid}:${account.gid}`, folder]);
  return account;
}

function accountNamed(name: string): Account | undefined {
  const id = (flag: string): number =>
    Number(spawnSync('id', [flag, name], { encoding: 'utf8' }).stdout);
  return id('-u') > 0 ? { uid: id('-u'), gid: id('-g') } : undefined;
}
