import { Refusal } from '#contracts';
import { compileDictionary, readArchive } from '#gdc';
import type { CompiledDictionary, DictionaryHeading } from '#gdc';

export interface CompileTask {
  heading: DictionaryHeading;
  source: { files: Record<string, unknown> } | { archive: Uint8Array; mostExpansion: number };
}

/** An error loses its class on the way out of a thread, so a refusal leaves as data. */
export type CompileOutcome =
  CompiledDictionary | { refusal: ConstructorParameters<typeof Refusal> };

export default async function compile({ heading, source }: CompileTask): Promise<CompileOutcome> {
  try {
    const files =
      'archive' in source
        ? await readArchive(Buffer.from(source.archive), source.mostExpansion)
        : source.files;
    return compileDictionary(heading, files);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { refusal: [error.kind, error.code, error.message, error.faults] };
  }
}
