export const MIB = 2 ** 20;
/** The limits of S3's protocol, which the GDC follows. */
export const SMALLEST_PART_MIB = 5;
const MOST_PARTS = 10_000;

export interface Part {
  number: number;
  start: number;
  end: number;
}

export interface StoredPart {
  etag: string;
  size: number;
}

export function partsOf(fileSize: number, wanted: number): Part[] {
  const size = Math.max(wanted, Math.ceil(fileSize / MOST_PARTS));
  return Array.from({ length: Math.ceil(fileSize / size) }, (_, at) => ({
    number: at + 1,
    start: at * size,
    end: Math.min((at + 1) * size, fileSize),
  }));
}

/** The cut that an upload under way follows, whoever began it. Nothing, if its parts are uneven. */
export function partsAround(
  stored: Map<number, StoredPart>,
  fileSize: number,
  wanted: number,
): Part[] | undefined {
  const largest = Math.max(
    SMALLEST_PART_MIB * MIB,
    ...[...stored.values()].map(({ size }) => size),
  );
  return [wanted, largest]
    .map((size) => partsOf(fileSize, size))
    .find((parts) =>
      [...stored].every(([number, { size }]) => {
        const part = parts[number - 1];
        return part && part.end - part.start === size;
      }),
    );
}

export function storedParts(listing: string): Map<number, StoredPart> {
  const parts = [...listing.matchAll(/<Part>(.*?)<\/Part>/gs)].map(([, part = '']) => {
    const etag = textOf('ETag', part).replace(/"|&quot;/g, '');
    const size = Number(textOf('Size', part));
    return [Number(textOf('PartNumber', part)), { etag, size }] as const;
  });
  return new Map(parts);
}

export function completion(parts: Part[], stored: Map<number, StoredPart>): string {
  const entries = parts.map(
    ({ number }) =>
      `<Part><PartNumber>${number}</PartNumber><ETag>${stored.get(number)?.etag ?? ''}</ETag></Part>`,
  );
  return `<CompleteMultipartUpload>${entries.join('')}</CompleteMultipartUpload>`;
}

/** The protocol's replies are flat, and hold only numbers and ids. */
export function textOf(element: string, xml: string): string {
  return new RegExp(`<${element}>([^<]*)<`).exec(xml)?.[1]?.trim() ?? '';
}
