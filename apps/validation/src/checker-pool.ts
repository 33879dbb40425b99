import { Injectable } from '@nestjs/common';
import type { OnApplicationShutdown } from '@nestjs/common';
import { Piscina } from 'piscina';
import type { ChunkReceived } from '#contracts';
import { StagingPeer } from '#platform';
import checkTask from './check-task.js';
import type { CheckResult, CheckTask } from './check-task.js';
import { ValidationSettings } from './validation-settings.js';

const LONGEST_CHECK_MS = 120_000;

/** Checks chunks on threads, which keeps requests and heartbeats moving meanwhile. */
@Injectable()
export class CheckerPool implements OnApplicationShutdown {
  private readonly threads?: Piscina<CheckTask, CheckResult | undefined>;

  constructor(
    private readonly staging: StagingPeer,
    private readonly settings: ValidationSettings,
  ) {
    const count = settings.validationThreads;
    if (count === 0) return;
    const filename = new URL('./check-task.js', import.meta.url).href;
    this.threads = new Piscina({ filename, minThreads: count, maxThreads: count });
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
    await this.threads?.destroy();
  }

  private async run(task: CheckTask): Promise<CheckResult | undefined> {
    return this.threads
      ? this.threads.run(task, { signal: AbortSignal.timeout(LONGEST_CHECK_MS) })
      : checkTask(task);
  }
}
