import { isFileType } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { quote } from '#rules';
import { textIn } from '../pairing/pair.js';
import { fieldsOf, nameOf, someOf, twinsInWords } from './check.js';
import type { ReadinessCheck, Subject } from './check.js';

function filesWith(...names: string[]): (dictionary: Dictionary) => string[] {
  return (dictionary) =>
    Object.entries(dictionary.types)
      .filter(([name, type]) => isFileType(type) && fieldsOf(dictionary, name, names).length > 0)
      .map(([name]) => name);
}

function whyNotValidated(file: Subject): string | undefined {
  const { bytes, properties } = file;
  if (bytes) {
    const md5 = textIn(file, 'md5sum').toLowerCase() || bytes.md5;
    const agrees = md5 === bytes.md5 && Number(properties.file_size ?? bytes.size) === bytes.size;
    return agrees ? undefined : 'Its file_size or md5sum is not that of the uploaded bytes.';
  }
  const state = textIn(file, 'file_state');
  if (state === 'error')
    return `Its upload failed the check of ${textIn(file, 'error_type') || 'its bytes'}.`;
  return /^(upload|validating)/.test(state)
    ? 'Its upload is not finished.'
    : 'It has not been uploaded.';
}

const fileNotValidated: ReadinessCheck = {
  code: 'FILE_NOT_VALIDATED',
  severity: 'error',
  title: 'A file is registered but not validated',
  advice: 'Upload the file, or delete its record.',
  types: filesWith('md5sum', 'file_size', 'file_state'),
  needs: 'bytes',
  find(file) {
    const message = whyNotValidated(file);
    return message ? [{ record: file, message }] : [];
  },
};

const duplicateChecksums: ReadinessCheck = {
  code: 'DUPLICATE_MD5S',
  severity: 'error',
  title: 'Files have the same checksum',
  advice: 'Correct the md5sum, or delete the record that registers the same file again.',
  types: filesWith('md5sum'),
  shared: ['md5sum'],
  find: (file) => [{ record: file, message: `Its md5sum is also that of ${twinsInWords(file)}.` }],
};

const OF_BAM_FILES = { types: filesWith('data_format'), needs: 'bam' } as const;

const invalidBam: ReadinessCheck = {
  code: 'INVALID_BAM',
  severity: 'error',
  title: 'A file that is registered as BAM is none',
  advice: 'Correct its data_format, or upload the BAM file in its place.',
  ...OF_BAM_FILES,
  find: (file) =>
    file.bam?.header.kind === 'invalid' ? [{ record: file, message: file.bam.header.why }] : [],
};

const headerTooLarge: ReadinessCheck = {
  code: 'BAM_HEADER_TOO_LARGE',
  severity: 'warning',
  title: "A BAM file's header is too large to be checked",
  advice: 'Compare its @RG lines with the read groups yourself: samtools view -H shows them.',
  ...OF_BAM_FILES,
  find: (file) =>
    file.bam?.header.kind === 'too_large' ? [{ record: file, message: file.bam.header.why }] : [],
};

const OF_READ_GROUPS_IN_BAM = {
  ...OF_BAM_FILES,
  types: (dictionary: Dictionary): string[] =>
    fieldsOf(dictionary, 'read_group', ['read_group_name']).length > 0
      ? OF_BAM_FILES.types(dictionary)
      : [],
};

const nameNotInBam: ReadinessCheck = {
  code: 'READ_GROUP_NOT_IN_BAM',
  severity: 'error',
  title: "A read group's name is not in its BAM file's header",
  advice: 'Set read_group_name to the ID of the @RG line, in its exact spelling.',
  ...OF_READ_GROUPS_IN_BAM,
  find(file) {
    if (file.bam?.header.kind !== 'bam') return [];
    const ids = new Set(file.bam.header.ids);
    const has = ids.size > 0 ? `has the @RG IDs ${someOf([...ids].map(quote))}` : 'has no @RG line';
    return file.bam.readGroups
      .filter((group) => !ids.has(textIn(group, 'read_group_name')))
      .map((record) => ({
        record,
        message: `Its read_group_name is ${quote(textIn(record, 'read_group_name'))}, but ${nameOf(file)} ${has}.`,
      }));
  },
};

const idNotRegistered: ReadinessCheck = {
  code: 'BAM_READ_GROUP_NOT_LINKED',
  severity: 'warning',
  title: "A BAM file's header has read groups that its record lacks",
  advice: 'Submit a read group for each @RG line, and link the file to it.',
  ...OF_READ_GROUPS_IN_BAM,
  find(file) {
    if (file.bam?.header.kind !== 'bam' || file.bam.readGroups.length === 0) return [];
    const names = new Set(file.bam.readGroups.map((group) => textIn(group, 'read_group_name')));
    const ids = file.bam.header.ids.filter((id) => !names.has(id)).map(quote);
    const message = `None of its read groups is named ${someOf(ids)}.`;
    return ids.length > 0 ? [{ record: file, message }] : [];
  },
};

export const FILE_CHECKS = [
  fileNotValidated,
  duplicateChecksums,
  invalidBam,
  nameNotInBam,
  idNotRegistered,
  headerTooLarge,
];
