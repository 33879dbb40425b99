import { withDictionary } from '#dictionary';
import type { ThreadTask } from '#dictionary';
import { translate } from './translate.js';
import type { Outcome, Request } from './translate.js';

export default function translateOnThread(task: ThreadTask<Request>): Outcome | undefined {
  return withDictionary(task, translate);
}
