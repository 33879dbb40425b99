import type { Dictionary } from '#dictionary';
import type { LinkedRecord } from '#rules';
import { textIn } from '../pairing/pair.js';
import { fieldsOf, nameOf, someOf, typeWith } from './check.js';
import type { ReadinessCheck, Subject } from './check.js';

const READS = 'submitted_unaligned_reads';
const NUMBER = 'read_pair_number';
const MATES = ['R1', 'R2'];

function ofFastqFiles(...fields: string[]): Pick<ReadinessCheck, 'severity' | 'types' | 'below'> {
  return {
    severity: 'error',
    types: (dictionary: Dictionary) =>
      fieldsOf(dictionary, READS, fields).length === fields.length
        ? typeWith('read_group', 'is_paired_end')(dictionary)
        : [],
    below: () => [READS],
  };
}

/** R3 holds barcodes beside the reads, so it is not counted. */
function fastqFiles(group: Subject, isPaired: boolean): LinkedRecord[] {
  if (group.properties.is_paired_end !== isPaired) return [];
  return group.below.filter(
    (file) =>
      file.type === READS &&
      textIn(file, 'data_format') === 'FASTQ' &&
      textIn(file, NUMBER) !== 'R3',
  );
}

function counted(files: LinkedRecord[]): string {
  return `It has ${files.length} FASTQ file${files.length > 1 ? 's' : ''}: ${someOf(files.map(nameOf).sort())}.`;
}

const pairedCount: ReadinessCheck = {
  code: 'PE_FASTQ_FILE_COUNT',
  title: 'A paired-end read group does not have one pair of FASTQ files',
  advice: 'Link it to one R1 and one R2 file. Give each further pair a read group of its own.',
  ...ofFastqFiles('data_format'),
  find(record) {
    const files = fastqFiles(record, true);
    if (files.length !== 2) return files.length > 0 ? [{ record, message: counted(files) }] : [];
    const [first = '', second] = files.map((file) => textIn(file, NUMBER));
    const isTwice = first === second && MATES.includes(first);
    return isTwice ? [{ record, message: `${counted(files)} Both are ${first}.` }] : [];
  },
};

const singleCount: ReadinessCheck = {
  code: 'SE_FASTQ_FILE_COUNT',
  title: 'A single-end read group has more than one FASTQ file',
  advice: 'Set is_paired_end if the files are a pair. Otherwise give each a read group of its own.',
  ...ofFastqFiles('data_format'),
  find(record) {
    const files = fastqFiles(record, false);
    return files.length > 1 ? [{ record, message: counted(files) }] : [];
  },
};

const noPairNumber: ReadinessCheck = {
  code: 'NO_READ_PAIR_NUMBER',
  title: 'A FASTQ file of paired reads does not say which of the pair it holds',
  advice: 'Set its read_pair_number to R1 or R2.',
  ...ofFastqFiles('data_format', NUMBER),
  find: (group) =>
    fastqFiles(group, true)
      .filter((file) => !MATES.includes(textIn(file, NUMBER)))
      .map((record) => ({
        record,
        message: `Its read group ${nameOf(group)} is paired-end, but it is neither R1 nor R2.`,
      })),
};

export const FASTQ_CHECKS = [pairedCount, singleCount, noPairNumber];
