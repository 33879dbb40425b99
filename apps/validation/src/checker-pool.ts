import { Injectable } from '@nestjs/common';
import type { OnApplicationShutdown } from '@nestjs/common';
import { Piscina } from 'piscina';
import type { ChunkReceived, Lane } from '#contracts';
import { StagingPeer } from '#platform';
import { checkTask } from './check-task.js';
import type { CheckResult, CheckTask } from './check-task.js';
import { ValidationSettings } from './validation-settings.js';

type Threads = Piscina<CheckTask, CheckResult | undefined>;

function startThreads(count: number): Threads {
  return new Piscina({
    filename: new URL('./check-thread.js', import.meta.url).href,
    minThreads: count,
    maxThreads: count,
    // Tasks wait at the thread, which so keeps working while the main thread is busy parsing.
    concurrentTasksPerWorker: 8,
    resourceLimits: { maxYoungGenerationSizeMb: 48 },
  });
}

/** Checks chunks on threads, which keeps requests and heartbeats moving. The quick lane has its own. */
@Injectable()
export class CheckerPool implements OnApplicationShutdown {
  private readonly threads: Partial<Record<Lane, Threads>>;

  constructor(
    private readonly staging: StagingPeer,
    private readonly settings: ValidationSettings,
  ) {
    const count = settings.validationThreads;
    this.threads = count > 0 ? { quick: startThreads(1), bulk: startThreads(count) } : {};
  }

  async check(message: ChunkReceived, operations: Uint8Array): Promise<CheckResult> {
    const task = { message, operations, ruleOptions: this.settings.ruleOptions };
    const result = await this.run(task);
    return (
      result ??
      (await this.run({ ...task, dictionary: await this.staging.dictionary(message.dictionary) }))!
    );
  }

  async onApplicationShutdown(): Promise<void> {
    await Promise.all(Object.values(this.threads).map((threads) => threads.destroy()));
  }

  private async run(task: CheckTask): Promise<CheckResult | undefined> {
    return this.threads[task.message.lane]?.run(task) ?? checkTask(task);
  }
}
