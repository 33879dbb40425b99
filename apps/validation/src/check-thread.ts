import { Piscina } from 'piscina';
import { checkTask } from './check-task.js';
import type { CheckTask } from './check-task.js';

/** The entry of a checker thread. It hands over the result's memory, which spares a copy. */
export default function checkOnThread(task: CheckTask): unknown {
  const result = checkTask(task);
  if (!result) return undefined;
  return Piscina.move({
    [Piscina.transferableSymbol]: result.parts.map(([, bytes]) => bytes.buffer),
    [Piscina.valueSymbol]: result,
  } as never);
}
