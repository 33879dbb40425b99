import { createHash } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';

/** Below it, starting a thread takes longer than it saves. */
const THREAD_FROM_BYTES = 32 * 2 ** 20;
const MOST_THREADS = Math.min(availableParallelism(), 8);

let threads = 0;

export interface Md5 {
  /** Takes the segment's whole buffer away, and gives it back hashed. Calls may overlap. */
  update(segment: Uint8Array): Promise<Uint8Array>;
  digest(): Promise<string>;
  close(): void;
}

/** MD5 is the slowest step of an upload, so a long stream gets a thread while there are cores. */
export function startMd5(expectedBytes: number): Md5 {
  if (expectedBytes >= THREAD_FROM_BYTES && threads < MOST_THREADS) return new ThreadMd5();
  const hash = createHash('md5');
  return {
    update: (segment) => Promise.resolve(hash.update(segment)).then(() => segment),
    digest: () => Promise.resolve(hash.digest('hex')),
    close: () => undefined,
  };
}

class ThreadMd5 implements Md5 {
  private readonly worker = new Worker(new URL('md5-thread.js', import.meta.url));
  private readonly waiting: { resolve(answer: unknown): void; reject(error: Error): void }[] = [];
  private failure?: Error;

  constructor() {
    threads++;
    this.worker
      .on('message', (answer) => this.waiting.shift()?.resolve(answer))
      .on('error', (error: Error) => (this.failure = error))
      .on('exit', () => {
        threads--;
        this.failure ??= new Error('The hashing thread has ended');
        for (const each of this.waiting.splice(0)) each.reject(this.failure);
      });
  }

  update(segment: Uint8Array): Promise<Uint8Array> {
    return this.ask(segment, [segment.buffer as ArrayBuffer]);
  }

  digest(): Promise<string> {
    return this.ask(null, []);
  }

  close(): void {
    void this.worker.terminate();
  }

  private ask<Answer>(message: Uint8Array | null, handedOver: ArrayBuffer[]): Promise<Answer> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      this.worker.postMessage(message, handedOver);
      this.waiting.push({ resolve, reject });
    });
  }
}
