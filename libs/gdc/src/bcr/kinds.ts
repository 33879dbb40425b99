import { SaxesParser } from 'saxes';

export const BCR_KINDS = ['biospecimen', 'clinical'] as const;
export type BcrKind = (typeof BCR_KINDS)[number];

const HEAD_BYTES = 64 * 1024;

/** The route that a file belongs to, by its root's namespace. Faults are left to the server. */
export function bcrKindOf(bytes: Buffer): BcrKind {
  const parser = new SaxesParser({ xmlns: true });
  let root: string | undefined;
  parser.on('error', () => undefined);
  parser.on('opentag', ({ uri }) => (root ??= uri));
  // A namespace is ASCII, which in UTF-16 only has zero bytes between its letters.
  parser.write(bytes.toString('latin1', 0, HEAD_BYTES).replace(/^[^<]+|\0/g, ''));
  return root?.includes('/biospecimen/') ? 'biospecimen' : 'clinical';
}
