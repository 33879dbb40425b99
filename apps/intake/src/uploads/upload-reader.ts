import { MessageChannel } from 'node:worker_threads';
import { Injectable } from '@nestjs/common';
import type { OnApplicationShutdown } from '@nestjs/common';
import { Piscina } from 'piscina';
import { chunkObject } from '#contracts';
import type { Fault } from '#contracts';
import type { Dictionary } from '#dictionary';
import { ObjectStore, StagingPeer } from '#platform';
import { IntakeSettings } from '../intake-settings.js';
import { ProjectDictionaries } from '../submissions/project-dictionaries.js';
import type { ProjectDictionary } from '../submissions/project-dictionaries.js';
import type { SubmissionEntity } from '../submissions/submission.entity.js';
import { ReadingProgress } from './reading-progress.js';
import { readUpload } from './reading/read-upload.js';
import type { ReadChunk, ReadingHost, ReadingResult, ReadingTask } from './reading/read-upload.js';
import type { ThreadReading } from './reading/reading-thread.js';
import { answerCalls } from './reading/remote-calls.js';
import { partObject } from './reading/stored-file.js';
import type { UploadEntity } from './upload.entity.js';

/** Up to this size, reading a file takes less than starting a thread. */
export const SMALL_FILE_BYTES = 64 * 1024;

const NEEDS_STEWARD: Fault = {
  code: 'steward_needed',
  severity: 'error',
  message:
    "The file set changes the dataset's dictionary, which only a steward may do. Ask one to load it, or keep the dictionary as it is.",
};

/** Reads one upload into its submission, from where an earlier attempt stopped. */
@Injectable()
export class UploadReader implements OnApplicationShutdown {
  private threads?: Piscina<ThreadReading, ReadingResult>;

  constructor(
    private readonly objects: ObjectStore,
    private readonly staging: StagingPeer,
    private readonly dictionaries: ProjectDictionaries,
    private readonly progress: ReadingProgress,
    private readonly settings: IntakeSettings,
  ) {}

  async read(upload: UploadEntity, signal: AbortSignal): Promise<ReadingResult> {
    const submission = await this.progress.submissionOf(upload);
    const { load, dictionaryHash: hash } = submission;
    const current = load
      ? await this.dictionaries.find(upload.projectId)
      : { hash, dictionary: await this.staging.dictionary(hash) };
    const task: ReadingTask = {
      file: { name: upload.name, bytes: upload.bytes },
      options: upload.options,
      limits: this.settings.readLimits,
      dictionary: current?.dictionary,
      load: load ? { mode: load, name: current?.dictionary.name ?? 'dataset' } : undefined,
      chunkOperations: submission.chunkSize,
      staged: submission.operations,
    };

    // The readers could take a fault of ours for a damaged file, so it is kept and thrown here.
    let fault: Error | undefined;
    const guarded = async <Result>(work: () => Promise<Result>): Promise<Result> => {
      try {
        signal.throwIfAborted();
        return await work();
      } catch (error) {
        throw (fault ??= error as Error);
      }
    };
    let chunks = submission.chunkSizes!.length;
    const host: ReadingHost = {
      part: (index) => guarded(() => this.objects.get(partObject(upload.folder, index))),
      reservedCoding: (name) => guarded(() => this.staging.reservedCoding(name)),
      adopt: (dictionary) => guarded(() => this.adopt(upload, submission, dictionary, current)),
      stage: (chunk) => guarded(() => this.stage(upload, submission, chunks++, chunk, signal)),
    };
    const onThread = upload.bytes > SMALL_FILE_BYTES && this.settings.intakeThreads > 0;
    const [outcome] = await Promise.allSettled([
      onThread ? this.readOnThread(task, host) : readUpload(task, host),
    ]);
    if (fault || outcome.status === 'rejected')
      throw fault ?? (outcome as PromiseRejectedResult).reason;
    return outcome.value;
  }

  async onApplicationShutdown(): Promise<void> {
    await this.threads?.destroy();
  }

  private async readOnThread(task: ReadingTask, host: ReadingHost): Promise<ReadingResult> {
    this.threads ??= new Piscina({
      filename: new URL('./reading/reading-thread.js', import.meta.url).href,
      minThreads: 0,
      maxThreads: this.settings.intakeThreads,
      idleTimeout: 30_000,
      concurrentTasksPerWorker: 8,
      resourceLimits: { maxYoungGenerationSizeMb: 48 },
      niceIncrement: process.platform === 'linux' ? 5 : 0,
    });
    const { port1: ours, port2: port } = new MessageChannel();
    answerCalls(ours, host);
    return this.threads.run({ task, port }, { transferList: [port] }).finally(() => ours.close());
  }

  private async adopt(
    upload: UploadEntity,
    { load, steward }: SubmissionEntity,
    dictionary: Dictionary,
    current: ProjectDictionary | undefined,
  ): Promise<Fault | undefined> {
    const hash = await this.staging.proposeDictionary(upload.projectId, dictionary);
    if (load === 'overwrite' && current && current.hash !== hash && !steward) return NEEDS_STEWARD;
    await this.progress.useDictionary(upload, hash);
    return undefined;
  }

  private async stage(
    upload: UploadEntity,
    { folder }: SubmissionEntity,
    index: number,
    chunk: ReadChunk,
    signal: AbortSignal,
  ): Promise<Fault | undefined> {
    await this.objects.put(chunkObject({ folder, chunk: index }, 'operations'), chunk.content);
    const obstacle = await this.progress.addChunk(upload, chunk);
    if (!obstacle) await this.progress.waitForRoom(upload, signal);
    return obstacle;
  }
}
