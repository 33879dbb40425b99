import { setImmediate } from 'node:timers/promises';
import { invalidInput } from '#contracts';
import type { InputFault } from '#contracts';
import { quote } from '#rules';
import { GENOME_BUILDS, chromosomeLength } from './genome-builds.js';
import type { GenomeBuild } from './genome-builds.js';

const MOST_FAULTS = 100;
const LINES_AT_ONCE = 20_000;
const NO_REGION = /^\s*(#|(track|browser)(\s|$)|$)/;

interface Region {
  chromosome: string;
  start: number;
  end: number;
}

export interface BedSummary {
  regions: number;
  /** Those that any region covers, each counted once. */
  bases: number;
}

/** Refuses a file with faults, naming the line of each of the first hundred. */
export async function checkBedFile(text: string, build: GenomeBuild): Promise<BedSummary> {
  const faults: InputFault[] = [];
  const byChromosome = new Map<string, { starts: number[]; ends: number[] }>();
  let [line, regions] = [0, 0];
  for (const [, content = ''] of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    if (++line % LINES_AT_ONCE === 0) await setImmediate();
    if (NO_REGION.test(content)) continue;
    const region = readRegion(content, build);
    if (typeof region === 'string') {
      if (faults.push({ at: `line ${line}`, message: region }) === MOST_FAULTS) break;
      continue;
    }
    const held = byChromosome.get(region.chromosome) ?? { starts: [], ends: [] };
    byChromosome.set(region.chromosome, held);
    held.starts.push(region.start);
    held.ends.push(region.end);
    regions++;
  }
  if (regions + faults.length === 0) faults.push({ at: 'body', message: 'It holds no region.' });
  if (faults.length > 0) throw invalidInput('invalid_bed', faults);
  let bases = 0;
  for (const { starts, ends } of byChromosome.values()) bases += covered(starts, ends);
  return { regions, bases };
}

/** Or what is wrong with the line. */
function readRegion(line: string, build: GenomeBuild): Region | string {
  // Where there are tabs, a space parts nothing: "1 500" must not be read as a start and an end.
  const cells = line.trim().split(line.trim().includes('\t') ? '\t' : / +/, 3);
  const [name = '', ...bounds] = cells.map((cell) => cell.trim());
  if (bounds.length < 2)
    return 'A region needs a chromosome, a start and an end, with tabs or spaces between them.';
  const length = chromosomeLength(build, name);
  const unread = bounds.find((bound) => !/^\d{1,10}$/.test(bound));
  if (length === undefined && unread !== undefined)
    return `${quote(line)} is no region. Start a heading or a comment with #.`;
  if (length === undefined) return `${build} has no chromosome ${quote(name)}.`;
  if (unread !== undefined)
    return `${quote(unread)} is no position. Use a whole number from 0, in digits alone.`;

  const [start, end] = bounds.map(Number) as [number, number];
  if (end < start) return `The end, ${end}, is before the start, ${start}.`;
  if (end === start)
    return `The region is empty. BED counts from 0 and leaves the end out, so base ${end || 1} alone is ${(end || 1) - 1} to ${end || 1}.`;
  if (end > length) {
    const fitting = GENOME_BUILDS.filter((other) => end <= chromosomeLength(other, name)!);
    const hint = fitting.length > 0 ? ` Is the file for ${fitting.join(' or ')}?` : '';
    return `The end, ${end}, is past the ${length} bases of ${name} in ${build}.${hint}`;
  }
  return { chromosome: name.replace(/^chr/, '').replace(/^MT$/, 'M'), start, end };
}

/** Starts and ends can be sorted apart: what they cover together stays the same. */
function covered(starts: number[], ends: number[]): number {
  const sortedEnds = Float64Array.from(ends).sort();
  let [bases, reached] = [0, 0];
  for (const [index, start] of Float64Array.from(starts).sort().entries()) {
    bases += sortedEnds[index]! - Math.max(start, reached);
    reached = sortedEnds[index]!;
  }
  return bases;
}
