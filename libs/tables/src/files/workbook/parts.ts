import { posix } from 'node:path';
import type { ReadLimits } from '#contracts';
import { detached } from '#formats';
import type { Content, OnProgress } from '../content.js';
import { damaged, tooLarge } from '../faults.js';
import { decode } from '../text/decode.js';
import { markedEncoding } from '../text/encodings.js';
import { XmlScanner } from './xml-scanner.js';
import type { XmlListener } from './xml-scanner.js';

export interface Relationship {
  /** The end of its type, which strict and transitional workbooks share. */
  kind: string;
  /** Absent where the package lacks it. */
  part?: Content;
}

const LONGEST_TOKEN = 2 ** 23;
const MOST_RELATIONSHIPS = 20_000;

/** The XML files within the zip that a workbook is. */
export class Parts {
  private readonly byPath: Map<string, Content>;
  private readonly longestToken: number;

  constructor(entries: Content[], { maxCellBytes }: ReadLimits) {
    this.byPath = new Map(entries.map((entry) => [entry.file.toLowerCase(), entry]));
    // An escape such as _x000D_ takes seven characters for one.
    this.longestToken = Math.max(LONGEST_TOKEN, maxCellBytes * 8);
  }

  /** By id. With no part, they are those of the package itself. */
  async relationships(from?: Content): Promise<Map<string, Relationship>> {
    const { dir, base } = posix.parse(from?.file ?? '');
    const list = this.find(posix.join(dir, '_rels', `${base}.rels`));
    const found = new Map<string, Relationship>();
    if (!list) return found;
    await this.read(list, {
      open: (name, attributes) => {
        if (name !== 'Relationship') return;
        const [id = '', type = '', target = ''] = ['Id', 'Type', 'Target'].map((each) =>
          attributes.get(each)?.slice(0, 1024),
        );
        const path = posix.resolve('/', dir, target.replaceAll('\\', '/')).slice(1);
        found.set(detached(id), { kind: detached(posix.basename(type)), part: this.find(path) });
        if (found.size > MOST_RELATIONSHIPS)
          throw tooLarge(
            'too_many_entries',
            `It is past the limit of ${MOST_RELATIONSHIPS} parts.`,
          );
      },
    });
    return found;
  }

  async read(part: Content, listener: XmlListener): Promise<void> {
    const steps = this.scan(part, listener);
    while (!(await steps.next()).done);
  }

  /** Yields the listener after each piece, so that what it has made can be taken. */
  async *scan<Listener extends XmlListener>(
    part: Content,
    listener: Listener,
    onProgress?: OnProgress,
  ): AsyncGenerator<Listener> {
    const scanner = new XmlScanner(listener, this.longestToken);
    for await (const piece of xmlText(part.chunks(onProgress))) {
      scanner.push(piece);
      while (!scanner.resume(false)) yield listener;
      yield listener;
    }
    while (!scanner.resume(true)) yield listener;
    scanner.end();
    yield listener;
  }

  private find(path: string): Content | undefined {
    const lower = path.toLowerCase();
    return this.byPath.get(lower) ?? this.byPath.get(lower.replaceAll('%20', ' '));
  }
}

async function* xmlText(source: AsyncIterable<Buffer>): AsyncGenerator<string> {
  const chunks = source[Symbol.asyncIterator]();
  try {
    const first = await chunks.next();
    if (first.done) throw damaged('a part of the workbook is empty');
    const all = async function* (): AsyncGenerator<Buffer> {
      yield first.value;
      yield* { [Symbol.asyncIterator]: () => chunks };
    };
    yield* decode(all(), markedEncoding(first.value) ?? 'utf-8');
  } finally {
    await chunks.return?.();
  }
}
