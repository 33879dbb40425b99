import { setMaxListeners } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { Injectable, Logger } from '@nestjs/common';
import type { BeforeApplicationShutdown, OnModuleDestroy } from '@nestjs/common';
import { describeError, framesOf } from './logging.js';
import { Outage } from './outage.js';
import { inScope } from './telemetry/scope.js';

/** Work outside requests. It is told when the service stops, and the service waits for it. */
@Injectable()
export class Lifetime implements OnModuleDestroy, BeforeApplicationShutdown {
  private readonly logger = new Logger(Lifetime.name);
  private readonly stop = new AbortController();
  private readonly running = new Set<Promise<unknown>>();
  readonly stopping: AbortSignal = this.stop.signal;

  constructor() {
    setMaxListeners(0, this.stopping);
  }

  track<Result>(work: Promise<Result>): Promise<Result> {
    const tracked = work.finally(() => this.running.delete(tracked));
    this.running.add(tracked);
    return tracked;
  }

  /** Starts work that nobody awaits, and that belongs to no request. A failure is logged. */
  background(name: string, work: () => Promise<unknown>): void {
    if (!this.stopping.aborted) void this.track(inScope({}, () => this.logged(name, work)));
  }

  /** Runs now, and again `seconds` after each run ends. */
  every(seconds: number, name: string, work: () => Promise<unknown>): void {
    this.background(name, async () => {
      while (!this.stopping.aborted) {
        await this.logged(name, work);
        await this.pause(seconds * 1000);
      }
    });
  }

  /** Ends early when the service stops. */
  async pause(milliseconds: number): Promise<void> {
    await setTimeout(milliseconds, undefined, { signal: this.stopping }).catch(() => undefined);
  }

  onModuleDestroy(): void {
    this.stop.abort();
  }

  async beforeApplicationShutdown(): Promise<void> {
    while (this.running.size > 0) await Promise.allSettled(this.running);
  }

  private async logged(name: string, work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (this.stopping.aborted) return;
      const message = `${name} failed: ${describeError(error)}`;
      if (error instanceof Outage) this.logger.warn(message);
      else this.logger.error(message, framesOf(error));
    }
  }
}
