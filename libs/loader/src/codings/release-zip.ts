import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import type { Entry, Options, ZipFile } from 'yauzl';
import { Refusal } from '#contracts';
import type { ReservedCoding } from './reserved.js';

/** The largest official file has about 15 MB. */
const LARGEST_MEMBER = 64 * 2 ** 20;
const MOST_MEMBERS = 1000;
const DAMAGED = 'The zip is damaged or encrypted. Download it again.';

const open = promisify<Buffer, Options, ZipFile>(yauzl.fromBuffer);

export function badRelease(message: string): Refusal {
  return new Refusal('invalid', 'invalid_release', message, [{ at: 'body', message }]);
}

/** The file itself, or, if it is a zip, the member that holds the coding. */
export async function unpackRelease(bytes: Buffer, coding: ReservedCoding): Promise<Buffer> {
  if (bytes.toString('latin1', 0, 4) !== 'PK\x03\x04') return bytes;
  try {
    const zip = await open(bytes, { lazyEntries: true });
    if (zip.entryCount > MOST_MEMBERS)
      throw badRelease(`The zip holds more than ${MOST_MEMBERS} files, so it is no ICD release.`);
    const member = pickMember(await entriesOf(zip), coding);
    const content = await buffer(await promisify(zip.openReadStream.bind(zip))(member));
    // The zip reader does not check this itself.
    if (crc32(content) !== member.crc32) throw badRelease(DAMAGED);
    return content;
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw badRelease(DAMAGED);
  }
}

function entriesOf(zip: ZipFile): Promise<Entry[]> {
  return new Promise((resolve, reject) => {
    const entries: Entry[] = [];
    zip.on('entry', (entry: Entry) => {
      entries.push(entry);
      zip.readEntry();
    });
    zip.on('end', () => resolve(entries)).on('error', reject);
    zip.readEntry();
  });
}

function pickMember(entries: Entry[], { members, file, name }: ReservedCoding): Entry {
  const [member] = members.flatMap((pattern) =>
    entries.filter(({ fileName }) => pattern.test(fileName.split('/').at(-1)!)),
  );
  if (!member) throw badRelease(`The zip does not hold ${file}, which is the file for ${name}.`);
  // The zip reader holds a member to the size that it declares.
  if (member.uncompressedSize > LARGEST_MEMBER)
    throw badRelease(`${file} unpacks to more than the limit of ${LARGEST_MEMBER / 2 ** 20} MiB.`);
  return member;
}
