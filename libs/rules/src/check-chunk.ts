import type { ChunkCounts, ChunkReceived, Fault, Finding, Operation, Properties } from '#contracts';
import { nearest } from '#dictionary';
import type { DictionaryChecker } from './dictionary-checker.js';
import { quote, shown } from './quote.js';
import { recordId } from './record-identity.js';
import { StagedLines } from './staged-lines.js';
import { Suggester } from './suggester.js';

export interface CheckedChunk {
  counts: ChunkCounts;
  findings: Finding[];
  records: string;
  manifest: string;
}

export type ChunkOrigin = Pick<ChunkReceived, 'project' | 'submission' | 'chunk' | 'received_at'>;

/** Each operation passes or fails alone. The same input always gives the same output. */
export function checkChunk(
  checker: DictionaryChecker,
  operations: Operation[],
  origin: ChunkOrigin,
): CheckedChunk {
  const context = { receivedAt: Date.parse(origin.received_at), suggester: new Suggester() };
  const counts: ChunkCounts = { puts: 0, deletes: 0, errors: 0, warnings: 0 };
  const findings: Finding[] = [];
  const lines = new StagedLines(origin.submission, origin.chunk);

  for (const { op, type, position, properties } of operations) {
    const ofType = checker.forType(type);
    if (!ofType) {
      findings.push({ ...unknownType(type, checker), op, position });
      continue;
    }
    const { values, faults } =
      op === 'put' ? ofType.checkPut(properties, context) : ofType.checkKey(properties, context);
    if (faults.length > 0) {
      const identifiers = identifiersOf(ofType.type.key, properties);
      for (const fault of faults) findings.push({ ...fault, op, type, position, identifiers });
      if (faults.some(({ severity }) => severity === 'error')) continue;
    }
    const id = recordId(origin.project, type, ofType.keyOf(values));
    lines.add({ op, type, id, position, properties: values });
    counts[op === 'put' ? 'puts' : 'deletes']++;
  }
  for (const { severity } of findings) counts[severity === 'error' ? 'errors' : 'warnings']++;
  return { counts, findings, records: lines.records.join(''), manifest: lines.manifest.join('') };
}

/** As sent, so that the submitter can search their own data for them. */
function identifiersOf(key: string[], given: Properties): Record<string, string> {
  const entries = key.map((name) => [name, shown(given[name] ?? '')] as const);
  return Object.fromEntries(entries.filter(([, value]) => value !== ''));
}

function unknownType(type: string, { dictionary }: DictionaryChecker): Fault {
  const suggestion = nearest(type, Object.keys(dictionary.types));
  const hint = suggestion ? ` Did you mean ${quote(suggestion)}?` : '';
  const message = `The dictionary has no record type ${quote(type)}.${hint}`;
  return { code: 'unknown_type', severity: 'error', value: shown(type), message, suggestion };
}
