import { valueOf } from '#contracts';
import type { ChunkCounts, ChunkReceived, Fault, Finding, Operation } from '#contracts';
import type { Dictionary } from '#dictionary';
import { FaultBudget } from './graph/fault-budget.js';
import { shown } from './quote.js';
import { withReaderFaults } from './reader-faults.js';
import { derivedId } from './record-identity.js';
import { recordReaders } from './record-reader.js';
import { ruleChecker } from './record-rules.js';
import type { RuleSetup } from './record-rules.js';
import { StagedRows } from './staged-rows.js';
import { Suggester } from './suggester.js';
import { unknownType } from './unknown-type.js';

export interface CheckedChunk {
  counts: ChunkCounts;
  findings: Finding[];
  records: Uint8Array;
  manifest: Uint8Array;
}

export type ChunkOrigin = Pick<ChunkReceived, 'project' | 'submission' | 'chunk' | 'received_at'>;

// A table can have thousands of columns, and a fault in each.
const FAULT_CHARACTERS_PER_CHUNK = 16_000_000;

/** Each operation passes or fails alone, with all of its faults. The same input gives the same output. */
export function checkChunk(
  dictionary: Dictionary,
  setup: RuleSetup,
  operations: Operation[],
  origin: ChunkOrigin,
): CheckedChunk {
  const suggester = new Suggester();
  const readers = {
    put: recordReaders(dictionary, { receivedAt: Date.parse(origin.received_at), suggester }),
    // A delete needs only a key that can be read.
    delete: recordReaders(dictionary, { receivedAt: Infinity, suggester }),
  };
  const checkRules = ruleChecker(setup);
  const budget = new FaultBudget(FAULT_CHARACTERS_PER_CHUNK);
  const counts: ChunkCounts = { puts: 0, deletes: 0, errors: 0, warnings: 0 };
  const findings: Finding[] = [];
  const rows = new StagedRows(origin.submission, origin.chunk, operations.length);

  for (const operation of operations) {
    const { op, position } = operation;
    const { type } = operation.layout;
    const reader = readers[op](type);
    if (!reader) {
      findings.push({ ...unknownType(type, dictionary), op, position });
      continue;
    }
    const found: Fault[] = [];
    const readings =
      op === 'put' ? reader.readAll(operation, found) : reader.readKey(operation, found);
    if (op === 'put') checkRules(reader, readings, found);
    const hasKey = reader.type.key.length > 0;
    if (op === 'delete' && !hasKey) found.push(keylessDelete(type));
    const faults = withReaderFaults(operation, found);
    if (faults.length > 0) {
      const identifiers = identifiersOf(reader.type.key, operation);
      for (const fault of budget.keep(faults))
        findings.push({ ...fault, op, type, position, identifiers });
      if (faults.some(({ severity }) => severity === 'error')) continue;
    }
    const key = hasKey
      ? reader.keyOf(readings)
      : (operation.rowKey ?? `${origin.submission} ${position}`);
    rows.add(operation, derivedId(origin.project, type, key), reader.storedJson(readings));
    counts[op === 'put' ? 'puts' : 'deletes']++;
  }
  for (const { severity } of findings) counts[severity === 'error' ? 'errors' : 'warnings']++;
  return { counts, findings, records: rows.records.finish(), manifest: rows.manifest.finish() };
}

function keylessDelete(type: string): Fault {
  const message = `A ${type} has no key by which to delete it. Overwrite the dataset without it.`;
  return { code: 'no_key', severity: 'error', message };
}

/** As sent, so that the submitter can search their own data for them. */
function identifiersOf(key: string[], operation: Operation): Record<string, string> {
  const entries = key.map((name) => [name, shown(valueOf(operation, name) ?? '')] as const);
  return Object.fromEntries(entries.filter(([, value]) => value !== ''));
}
