import { extname, join } from 'node:path';

/** Leaves room, within the 255 that file systems allow, for the ending of a partial file. */
const LONGEST_NAME_BYTES = 230;
const LONGEST_EXTENSION = 16;
const UNSAFE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}/\\:*?"<>|]/gu;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** A submitter chose the name, so it must not leave the folder, hide, or pass for a flag. */
export function safeName(name: string): string {
  const plain = name.normalize('NFC').replace(UNSAFE, '_');
  const safe = shortened(WINDOWS_DEVICE.test(plain) ? `_${plain}` : plain);
  return safe.replace(/^[-. ]|[. ]$/g, '_') || '_';
}

/** Where each file goes. Files whose names would clash each get a folder named by their id. */
export function placesOf(files: { id: string; name: string }[], byId: boolean): string[] {
  const names = files.map(({ name }) => safeName(name));
  const uses = new Map<string, number>(files.map(({ id }) => [id, 1]));
  // Some file systems ignore case.
  for (const name of names) uses.set(name.toLowerCase(), (uses.get(name.toLowerCase()) ?? 0) + 1);
  return names.map((name, at) =>
    byId || uses.get(name.toLowerCase())! > 1 ? join(files[at]!.id, name) : name,
  );
}

function shortened(name: string): string {
  if (Buffer.byteLength(name) <= LONGEST_NAME_BYTES) return name;
  const extension = extname(name).length <= LONGEST_EXTENSION ? extname(name) : '';
  const room = new Uint8Array(LONGEST_NAME_BYTES - Buffer.byteLength(extension));
  return name.slice(0, new TextEncoder().encodeInto(name, room).read) + extension;
}
