import { Refusal } from '#contracts';
import type { StoredPart } from './blob-rows.js';

export const MOST_PARTS = 10_000;

// gdc-client fails on a reply that has no default namespace.
const NAMESPACE = 'http://s3.amazonaws.com/doc/2006-03-01/';
const LIST =
  /^\s*(?:<\?xml[^>]*>\s*)?<CompleteMultipartUpload(?:\s[^<>]*?)?(?:\/>|>([^]*)<\/CompleteMultipartUpload>)\s*$/;

export type NamedPart = Omit<StoredPart, 'size'>;

/** The values are ids, numbers and digests, which need no escaping. */
function elements(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => `<${name}>${value}</${name}>`)
    .join('');
}

function document(root: string, content: string): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n<${root} xmlns="${NAMESPACE}">${content}</${root}>\n`;
}

export function startedXml(Key: string, UploadId: string): string {
  return document('InitiateMultipartUploadResult', elements({ Key, UploadId }));
}

export function partsXml(Key: string, UploadId: string, parts: StoredPart[]): string {
  const listed = parts.map(({ number, md5, size }) =>
    elements({ Part: elements({ PartNumber: number, ETag: `"${md5}"`, Size: size }) }),
  );
  const heading = elements({ Key, UploadId, IsTruncated: 'false' });
  return document('ListPartsResult', heading + listed.join(''));
}

export function completedXml(Key: string, FileState: string): string {
  return document('CompleteMultipartUploadResult', elements({ Key, FileState }));
}

function refuse(message: string): never {
  throw new Refusal('invalid', 'invalid_parts', message);
}

/** The parts that a `CompleteMultipartUpload` names, by number. */
export function readPartList(xml: string): NamedPart[] {
  const list = LIST.exec(xml);
  if (!list) refuse('The body must be a CompleteMultipartUpload element that lists the parts.');
  const entries = (list[1] ?? '').split('</Part>', MOST_PARTS + 2);
  if (entries.length > MOST_PARTS + 1) refuse(`An upload has at most ${MOST_PARTS} parts.`);
  if (entries.pop()!.trim()) refuse('CompleteMultipartUpload may hold only Part elements.');
  const parts = entries.map((entry, index) => {
    const only = (name: string): string => {
      const found = [...entry.matchAll(new RegExp(`<${name}>([^<]*)</${name}>`, 'g'))];
      return found.length === 1 ? found[0]![1]!.replace(/"|&quot;|&#34;/g, '').trim() : '';
    };
    const [number, md5] = [only('PartNumber'), only('ETag').toLowerCase()];
    if (!/^\s*<Part[\s>]/.test(entry) || !/^\d{1,5}$/.test(number) || !/^[0-9a-f]{32}$/.test(md5))
      refuse(`Entry ${index + 1} must be a Part with one PartNumber and the ETag of the listing.`);
    return { number: Number(number), md5 };
  });
  parts.sort((a, b) => a.number - b.number);
  const repeated = parts.find(({ number }, index) => number === parts[index - 1]?.number);
  return repeated ? refuse(`Part ${repeated.number} is listed twice.`) : parts;
}

/** Refuses unless the named parts are stored, and together have the file's size. */
export function checkPartList(named: NamedPart[], stored: StoredPart[], size: number): void {
  const byNumber = new Map(stored.map((part) => [part.number, part]));
  let total = 0;
  for (const { number, md5 } of named) {
    const part = byNumber.get(number) ?? refuse(`Part ${number} has not been uploaded.`);
    if (part.md5 !== md5) refuse(`Part ${number} has the ETag ${part.md5}, not ${md5}.`);
    total += part.size;
  }
  if (total === size) return;
  const gap = named.findIndex(({ number }, index) => number !== index + 1) + 1;
  refuse(
    `The parts have ${total} bytes, but the record's file_size is ${size}. ${gap ? `Part ${gap} is missing.` : 'Send the rest, or abort and correct the record.'}`,
  );
}
