import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

/** The most that each Node process of a site has had resident since it started, in MiB. Linux only. */
export function peakMemory(sitePid: number): Record<string, number> {
  const peaks: Record<string, number> = {};
  const processes = execFileSync(
    'ps',
    ['-o', 'pid=,args=', '-p', String(sitePid), '--ppid', String(sitePid)],
    { encoding: 'utf8' },
  );
  for (const [, pid, name] of processes.matchAll(/^ *(\d+) .*\/apps\/(\w+)\/src\/main\.js/gm)) {
    const kibibytes = /VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1];
    peaks[name === 'launcher' ? 'all services' : name!] = Math.round(Number(kibibytes) / 1024);
  }
  return peaks;
}
