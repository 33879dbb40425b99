import { Piscina } from 'piscina';
import { Refusal } from '#contracts';
import type { CompiledDictionary } from '#gdc';
import type { CompileOutcome, CompileTask } from './compile-thread.js';

const MOST_SECONDS = 60;
const MOST_MEGABYTES = 512;

// It holds a thread only while it is in use.
let pool: Piscina<CompileTask, CompileOutcome> | undefined;

/** A real dictionary takes a second or two, for which the ledger must not stand still. */
export async function compileOnThread(
  heading: CompileTask['heading'],
  source: CompileTask['source'],
): Promise<CompiledDictionary> {
  pool ??= new Piscina({
    filename: new URL('compile-thread.js', import.meta.url).href,
    minThreads: 0,
    maxThreads: 1,
    idleTimeout: 5000,
    resourceLimits: { maxOldGenerationSizeMb: MOST_MEGABYTES },
  });
  const outcome = await pool
    .run({ heading, source }, { signal: AbortSignal.timeout(MOST_SECONDS * 1000) })
    .catch((error: NodeJS.ErrnoException) => {
      if (error.name !== 'AbortError' && error.code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
      const message = `A dictionary must compile within ${MOST_SECONDS} seconds and ${MOST_MEGABYTES} MB.`;
      throw new Refusal('too_large', 'dictionary_too_large', message);
    });
  if ('refusal' in outcome) throw new Refusal(...outcome.refusal);
  return outcome;
}
