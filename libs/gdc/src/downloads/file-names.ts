// File systems allow 255, and clients add an ending to a file that is on its way.
const MOST_NAME_BYTES = 240;

/** A submitter's name for a file, as one that is safe to create: no folder, and nothing hidden. */
export function safeFileName(given: string, otherwise: string): string {
  const last = given.split(/[/\\]/).at(-1)!;
  const letters = [...last.slice(-MOST_NAME_BYTES).replace(/[\p{C}\p{Zl}\p{Zp}]/gu, '_')];
  // The end is kept, since it tells the format.
  while (Buffer.byteLength(letters.join('')) > MOST_NAME_BYTES) letters.shift();
  const name = letters.join('').trim();
  return /^\.*$/.test(name) ? otherwise : name.replace(/^\./, '_');
}

/**
 * The GDC's clients take all that follows `filename=` for the name, some with its quotes. So that
 * comes last and needs none, and a name that it cannot hold goes before it.
 */
export function contentDisposition(safeName: string): string {
  const plain = safeName.replace(/[^\w.+-]/gu, '_');
  if (plain === safeName) return `attachment; filename=${plain}`;
  const escaped = encodeURIComponent(safeName).replace(
    /['()*]/g,
    (letter) => `%${letter.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return `attachment; filename*=UTF-8''${escaped}; filename=${plain}`;
}
