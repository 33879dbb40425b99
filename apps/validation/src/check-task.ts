import { LRUCache } from 'lru-cache';
import { decodeOperations } from '#contracts';
import type { ChunkCounts, ChunkPart, ChunkReceived } from '#contracts';
import type { Dictionary } from '#dictionary';
import { checkChunk } from '#rules';
import { NAMED_RULES } from './rule-packs.js';

export interface CheckTask {
  message: ChunkReceived;
  operations: Uint8Array;
  ruleOptions: string[];
  /** Sent only when the thread has asked for it: it can be many megabytes. */
  dictionary?: Dictionary;
}

export interface CheckResult {
  counts: ChunkCounts;
  parts: [ChunkPart, Uint8Array][];
}

const dictionaries = new LRUCache<string, Dictionary>({ max: 8 });

/** The work of one thread on one chunk. Undefined asks for the task again, with its dictionary. */
export function checkTask(task: CheckTask): CheckResult | undefined {
  const { message, operations: bytes } = task;
  const dictionary = task.dictionary ?? dictionaries.get(message.dictionary);
  if (!dictionary) return undefined;
  dictionaries.set(message.dictionary, dictionary);

  const operations = decodeOperations(
    Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString(),
  );
  const setup = { namedRules: NAMED_RULES, options: task.ruleOptions };
  const { counts, findings, records, manifest } = checkChunk(
    dictionary,
    setup,
    operations,
    message,
  );
  const parts: CheckResult['parts'] = [];
  if (records.length > 0) parts.push(['records', records], ['manifest', manifest]);
  if (findings.length > 0)
    parts.push(['findings', new TextEncoder().encode(JSON.stringify(findings))]);
  return { counts, parts };
}
