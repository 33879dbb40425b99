import { Piscina } from 'piscina';
import type { Dictionary, ThreadTask } from '#dictionary';
import type { StagingPeer } from './peers/staging-peer.js';

export interface ThreadWork<Input, Result> {
  /** A module whose default export does `work` through `withDictionary`. */
  entry: URL;
  work(input: Input, dictionary: Dictionary): Result;
}

/** Does work on records away from the main thread, which keeps requests and heartbeats moving. */
export class DictionaryThreads<Input, Result> {
  private readonly threads?: Piscina<ThreadTask<Input>, Result | undefined>;

  /** With no thread, the main one does the work. Bulk threads give way to all else that wants a core. */
  constructor(
    private readonly job: ThreadWork<Input, Result>,
    private readonly staging: StagingPeer,
    count: number,
    lane: 'quick' | 'bulk',
  ) {
    if (count === 0) return;
    this.threads = new Piscina({
      filename: job.entry.href,
      minThreads: count,
      maxThreads: count,
      // Tasks wait at the thread, which so keeps working while the main thread is busy.
      concurrentTasksPerWorker: 8,
      resourceLimits: { maxYoungGenerationSizeMb: 48 },
      // Elsewhere it would lower the priority of the whole process.
      niceIncrement: lane === 'bulk' && process.platform === 'linux' ? 5 : 0,
    });
  }

  async run(input: Input, hash: string): Promise<Result> {
    const result = await this.threads?.run({ input, hash });
    if (result) return result;
    const dictionary = await this.staging.dictionary(hash);
    return (
      (await this.threads?.run({ input, hash, dictionary })) ?? this.job.work(input, dictionary)
    );
  }

  async stop(): Promise<void> {
    await this.threads?.destroy();
  }
}
