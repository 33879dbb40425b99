import type { MessagePort } from 'node:worker_threads';

type Method = (...given: unknown[]) => Promise<unknown>;

interface Call {
  id: number;
  method: string;
  given: unknown[];
}

interface Answer {
  id: number;
  result?: unknown;
  failed?: true;
}

/** Lets a thread call the methods of `target`. An error's details stay on this side. */
export function answerCalls(port: MessagePort, target: object): void {
  port.on('message', ({ id, method, given }: Call) => {
    (target as Record<string, Method>)[method]!(...given).then(
      (result) => port.postMessage({ id, result } satisfies Answer),
      () => port.postMessage({ id, failed: true } satisfies Answer),
    );
  });
}

/** The other end of `answerCalls`. */
export function remoteObject<Target extends object>(port: MessagePort): Target {
  const waiting = new Map<number, (answer: Answer) => void>();
  let calls = 0;
  port.on('message', (answer: Answer) => waiting.get(answer.id)?.(answer));
  const call = async (method: string, given: unknown[]): Promise<unknown> => {
    const id = calls++;
    port.postMessage({ id, method, given } satisfies Call);
    const { result, failed } = await new Promise<Answer>((answer) => waiting.set(id, answer));
    waiting.delete(id);
    if (failed) throw new Error(`The call of ${method} failed`);
    return result;
  };
  return new Proxy({} as Target, {
    get:
      (_, method: string): Method =>
      (...given) =>
        call(method, given),
  });
}
