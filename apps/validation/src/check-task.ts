import { decodeOperations } from '#contracts';
import type { ChunkCounts, ChunkPart, ChunkReceived } from '#contracts';
import type { Dictionary } from '#dictionary';
import { checkChunk } from '#rules';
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
