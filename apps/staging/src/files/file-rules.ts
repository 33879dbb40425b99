import type { Properties } from '#contracts';
import { isFileType } from '#dictionary';
import type { Dictionary } from '#dictionary';
import type { Digest } from './digest-stream.js';

export type BlobStatus = 'arriving' | 'checking' | 'good';

export interface FileFault {
  type: 'file_size' | 'md5sum';
  message: string;
}

/** These come from the project's life, and no upload changes them. */
const SEALED_STATES: unknown[] = ['submitted', 'processing', 'processed', 'released'];

/** The first that a file has decides its state. */
export const STATE_OF_STATUS: [BlobStatus, string][] = [
  ['good', 'validated'],
  ['checking', 'validating'],
  ['arriving', 'uploading'],
];

export function fileTypes({ types }: Dictionary): string[] {
  return Object.keys(types).filter((type) => isFileType(types[type]!));
}

export function isSealed({ file_state: state }: Properties): boolean {
  return SEALED_STATES.includes(state);
}

/** What a record says that its bytes are, if it says both. */
export function registeredDigest({ file_size: size, md5sum: md5 }: Properties): Digest | undefined {
  const isSize = typeof size === 'number' && Number.isSafeInteger(size) && size >= 0;
  return isSize && typeof md5 === 'string' ? { size, md5: md5.toLowerCase() } : undefined;
}

export function sizeFault(sent: number | 'more', registered: number): FileFault {
  const body = sent === 'more' ? 'more' : String(sent);
  return {
    type: 'file_size',
    message: `The record's file_size is ${registered} bytes, but the upload has ${body}. Send the right file, or correct the record.`,
  };
}

export function compareDigests(sent: Digest, registered: Digest): FileFault | undefined {
  if (sent.size !== registered.size) return sizeFault(sent.size, registered.size);
  if (sent.md5 === registered.md5) return undefined;
  return {
    type: 'md5sum',
    message: `The record's md5sum is ${registered.md5}, but the upload has ${sent.md5}. Send the file again, or correct the record.`,
  };
}

/**
 * What to set in a record so that it shows its blobs. `error` is that of an upload that has just
 * failed, null forgets an earlier one, and undefined keeps it.
 */
export function stateToShow(
  record: Properties,
  statuses: BlobStatus[],
  error?: FileFault['type'] | null,
): Properties {
  if (isSealed(record)) return {};
  const [, state] = STATE_OF_STATUS.find(([status]) => statuses.includes(status)) ?? [];
  if (state) return { file_state: state, error_type: null };
  if (error) return { file_state: 'error', error_type: error };
  if (error === undefined && record.file_state === 'error') return {};
  return { file_state: 'registered', error_type: null };
}
