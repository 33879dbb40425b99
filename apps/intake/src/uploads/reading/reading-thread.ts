import type { MessagePort } from 'node:worker_threads';
import { readUpload } from './read-upload.js';
import type { ReadingResult, ReadingTask } from './read-upload.js';
import { remoteObject } from './remote-calls.js';

export interface ThreadReading {
  task: ReadingTask;
  port: MessagePort;
}

export default function readOnThread({ task, port }: ThreadReading): Promise<ReadingResult> {
  return readUpload(task, remoteObject(port));
}
