import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const TICKS_PER_SECOND = 100;
const PROGRAMS = [/apps\/(\w+)\/src\/main\.js/, /(postgres)/, /(kafka)\.Kafka/, /(versitygw)/];

/** Processor seconds so far of each program that this process has started. Linux only. */
export function processorSeconds(): Record<string, number> {
  const all = execFileSync('ps', ['-ewwo', 'pid=,ppid=,args='], { encoding: 'utf8' });
  const processes = [...all.matchAll(/^ *(\d+) +(\d+) (.*)$/gm)];
  const seconds: Record<string, number> = {};
  const addChildrenOf = (parent: string): void => {
    for (const [, pid, , command] of processes.filter((each) => each[2] === parent)) {
      const name = PROGRAMS.map((form) => form.exec(command!)?.[1]).find(Boolean);
      if (!name) continue;
      // Its own time, and that of its children that have ended.
      const ticks = readFileSync(`/proc/${pid}/stat`, 'utf8')
        .split(') ')[1]!
        .split(' ')
        .slice(11, 15);
      for (const each of ticks)
        seconds[name] = (seconds[name] ?? 0) + Number(each) / TICKS_PER_SECOND;
      addChildrenOf(pid!);
    }
  };
  addChildrenOf(String(process.pid));
  return seconds;
}

export function reportedCost(before: Record<string, number>, units: number, scale: number): string {
  return Object.entries(processorSeconds())
    .map(([name, now]) => `${name} ${(((now - (before[name] ?? 0)) / units) * scale).toFixed(1)}`)
    .sort()
    .join(', ');
}
