import { own } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { parentsBy } from '#rules';
import type { LinkedRecord } from '#rules';
import { PAIRED_STRATEGIES, textIn } from './pair.js';
import type { CaseFamily, CaseMember, Strategy } from './pair.js';
import { tissuesOf } from './sample-kinds.js';

export const READS_TYPES = ['submitted_aligned_reads', 'submitted_unaligned_reads'];
const BIOSPECIMEN_TYPES = ['sample', 'portion', 'analyte', 'aliquot', 'read_group'];

export interface SequencedAliquot extends CaseMember {
  strategies: Set<Strategy>;
  /** The nearest above it that say whether they are tumour or normal. */
  samples: LinkedRecord[];
}

/** The types below a case that pairing reads. None where the dictionary has nothing to pair. */
export function pairingTypes({ types }: Dictionary): string[] {
  const canPair = ['case', 'sample', 'aliquot', 'read_group'].every((type) => own(types, type));
  return canPair ? ['diagnosis', ...BIOSPECIMEN_TYPES, ...READS_TYPES] : [];
}

/** The aliquots of a case that have a read group of a strategy that variants are called from. */
export function sequencedAliquots(
  { below }: CaseFamily,
  { types }: Dictionary,
): SequencedAliquot[] {
  const byId = new Map(below.map((record) => [record.id, record]));
  const parentsOf = ({ type, properties }: LinkedRecord): CaseMember[] =>
    Object.keys(types[type]?.links ?? {})
      .flatMap((link) => parentsBy(properties, link))
      .flatMap((id) => byId.get(id) ?? []);

  // A file can say more than its library does: low-pass WGS comes from a library of WGS.
  const ofFiles = new Map<string, Set<string>>();
  for (const file of below.filter(({ type }) => READS_TYPES.includes(type))) {
    const strategy = textIn(file, 'experimental_strategy');
    for (const { id } of strategy ? parentsOf(file) : [])
      ofFiles.set(id, (ofFiles.get(id) ?? new Set<string>()).add(strategy));
  }

  const aliquots = new Map<string, SequencedAliquot>();
  for (const group of below.filter(({ type }) => type === 'read_group')) {
    const named = ofFiles.get(group.id) ?? new Set([textIn(group, 'library_strategy')]);
    for (const strategy of PAIRED_STRATEGIES.filter((each) => named.has(each))) {
      for (const aliquot of parentsOf(group).filter(({ type }) => type === 'aliquot')) {
        if (!aliquots.has(aliquot.id)) {
          const samples = samplesAbove(aliquot, parentsOf);
          aliquots.set(aliquot.id, { ...aliquot, strategies: new Set(), samples });
        }
        aliquots.get(aliquot.id)!.strategies.add(strategy);
      }
    }
  }
  return [...aliquots.values()].sort(byArrival);
}

function samplesAbove(
  aliquot: LinkedRecord,
  parentsOf: (record: LinkedRecord) => LinkedRecord[],
): LinkedRecord[] {
  const samples: LinkedRecord[] = [];
  // A set visits what is added to it on the way, and ends a cycle of links.
  const reached = new Set([aliquot]);
  for (const record of reached) {
    if (record.type === 'sample' && tissuesOf(record).length > 0) samples.push(record);
    else for (const parent of parentsOf(record)) reached.add(parent);
  }
  return samples;
}

function byArrival(a: CaseMember, b: CaseMember): number {
  const steps = (a.arrival ?? []).map((step, index) => step - (b.arrival?.[index] ?? 0));
  return steps.find((step) => step !== 0) ?? a.id.localeCompare(b.id);
}
