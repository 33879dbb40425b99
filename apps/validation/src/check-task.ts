import { LRUCache } from 'lru-cache';
import type { ChunkCounts, ChunkPart, ChunkReceived, Operation } from '#contracts';
import type { Dictionary } from '#dictionary';
import { DictionaryChecker, checkChunk } from '#rules';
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

const checkers = new LRUCache<string, DictionaryChecker>({ max: 8 });

/** The work of one thread on one chunk. Undefined asks for the task again, with its dictionary. */
export default function checkTask({
  message,
  operations,
  ruleOptions,
  dictionary,
}: CheckTask): CheckResult | undefined {
  const cacheKey = [message.dictionary, ...ruleOptions].join();
  if (dictionary) {
    checkers.set(
      cacheKey,
      new DictionaryChecker(dictionary, { namedRules: NAMED_RULES, options: ruleOptions }),
    );
  }
  const checker = checkers.get(cacheKey);
  if (!checker) return undefined;

  const text = Buffer.from(operations.buffer, operations.byteOffset, operations.length).toString();
  const { counts, findings, records, manifest } = checkChunk(
    checker,
    JSON.parse(text) as Operation[],
    message,
  );
  const parts: CheckResult['parts'] = [];
  if (records) parts.push(['records', Buffer.from(records)], ['manifest', Buffer.from(manifest)]);
  if (findings.length > 0) parts.push(['findings', Buffer.from(JSON.stringify(findings))]);
  return { counts, parts };
}
