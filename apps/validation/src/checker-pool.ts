import { Injectable } from '@nestjs/common';
import type { OnApplicationShutdown } from '@nestjs/common';
import type { ChunkReceived, Lane } from '#contracts';
import { DictionaryThreads, StagingPeer } from '#platform';
import { checkTask } from './check-task.js';
import type { CheckResult, CheckTask } from './check-task.js';
import { ValidationSettings } from './validation-settings.js';

const CHECKING = { entry: new URL('./check-thread.js', import.meta.url), work: checkTask };

/** Checks chunks on threads. The quick lane has its own. */
@Injectable()
export class CheckerPool implements OnApplicationShutdown {
  private readonly threads: Record<Lane, DictionaryThreads<CheckTask, CheckResult>>;

  constructor(
    staging: StagingPeer,
    private readonly settings: ValidationSettings,
  ) {
    const count = settings.validationThreads;
    this.threads = {
      quick: new DictionaryThreads(CHECKING, staging, Math.min(1, count), 'quick'),
      bulk: new DictionaryThreads(CHECKING, staging, count, 'bulk'),
    };
  }

  check(message: ChunkReceived, operations: Uint8Array): Promise<CheckResult> {
    const task = { message, operations, ruleOptions: this.settings.ruleOptions };
    return this.threads[message.lane].run(task, message.dictionary);
  }

  async onApplicationShutdown(): Promise<void> {
    await Promise.all(Object.values(this.threads).map((threads) => threads.stop()));
  }
}
