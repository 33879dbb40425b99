import { decodeOperations } from '#contracts';
import type { ChunkCounts, ChunkPart, ChunkReceived } from '#contracts';
import type { Dictionary } from '#dictionary';
import { checkChunk, checkDrafts } from '#rules';
import { NAMED_RULES } from './rule-packs.js';

export interface CheckTask {
  message: ChunkReceived;
  operations: Uint8Array;
  ruleOptions: string[];
}

export interface CheckResult {
  counts: ChunkCounts;
  parts: [ChunkPart, Uint8Array][];
}

export function checkTask(task: CheckTask, dictionary: Dictionary): CheckResult {
  const { message, operations: bytes } = task;
  const operations = decodeOperations(
    Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString(),
  );
  const json = (value: unknown): Uint8Array => new TextEncoder().encode(JSON.stringify(value));
  const setup = { namedRules: NAMED_RULES, options: task.ruleOptions };
  const checked = dictionary.graph
    ? checkDrafts(dictionary, operations)
    : checkChunk(dictionary, setup, operations, message);
  const parts: CheckResult['parts'] = [];
  if ('drafts' in checked) parts.push(['drafts', json(checked.drafts)]);
  else if (checked.records.length > 0)
    parts.push(['records', checked.records], ['manifest', checked.manifest]);
  if (checked.findings.length > 0) parts.push(['findings', json(checked.findings)]);
  return { counts: checked.counts, parts };
}
