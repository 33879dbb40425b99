import { Piscina } from 'piscina';
import { withDictionary } from '#dictionary';
import type { ThreadTask } from '#dictionary';
import { checkTask } from './check-task.js';
import type { CheckTask } from './check-task.js';

/** The entry of a checker thread. It hands over the result's memory, which spares a copy. */
export default function checkOnThread(task: ThreadTask<CheckTask>): unknown {
  const result = withDictionary(task, checkTask);
  if (!result) return undefined;
  return Piscina.move({
    [Piscina.transferableSymbol]: result.parts.map(([, bytes]) => bytes.buffer),
    [Piscina.valueSymbol]: result,
  } as never);
}
