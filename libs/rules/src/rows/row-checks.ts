import { hash } from 'node:crypto';
import { valueOf } from '#contracts';
import type { Fault, Operation } from '#contracts';
import { own } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { quote, shown } from '../quote.js';
import { recordReaders } from '../record-reader.js';
import type { RecordReader } from '../record-reader.js';
import { Suggester } from '../suggester.js';
import { Fingerprints } from './fingerprints.js';
import { linkFieldsOf, orphanFault, repeatFault, uniqueFieldsOf } from './value-links.js';
import type { Field, LinkField, UniqueField } from './value-links.js';

interface Setup {
  /** Rows of a type with no key are told apart by their values, and not by their places. */
  keyless: boolean;
  /** Names the row at `position` for a reader of the row at `from`. */
  describe(position: number, from: number): string;
}

const ROWS_PER_READER = 2000;

type ReaderOf = (type: string) => RecordReader | undefined;

/** Checks the rows of one file against each other, in one pass and little memory. */
export class RowChecks {
  private readonly seen = new Fingerprints();
  private readonly targets = new Fingerprints();
  private readonly links: LinkField[];
  private readonly uniques: UniqueField[];
  private checkedLinks: LinkField[] = [];
  private readers?: ReaderOf;
  private rowsRead = 0;

  constructor(
    private readonly dictionary: Dictionary,
    private readonly setup: Setup,
  ) {
    this.links = linkFieldsOf(dictionary);
    this.uniques = uniqueFieldsOf(dictionary);
  }

  get notes(): Fault[] {
    const message = 'The file has too many rows for all to be compared with each other here.';
    return this.seen.isFull ? [{ code: 'rows_not_compared', severity: 'warning', message }] : [];
  }

  isReferredTo(type: string): boolean {
    return this.links.some(({ to }) => to.type === type);
  }

  gatherTargets(operations: Operation[]): void {
    const readerOf = this.readersFor(operations);
    for (const { to } of this.links) {
      const target = { type: to.type, field: to.property };
      for (const [, value] of valuesOf(target, operations, readerOf))
        this.targets.swap(textOf(target, value), () => 1);
    }
  }

  /** From now on a link must lead to a gathered value, unless it leads to a type that was not read. */
  checkLinks(unread: Set<string>): void {
    if (!this.targets.isFull)
      this.checkedLinks = this.links.filter(({ to }) => !unread.has(to.type));
  }

  /** Adds faults and row keys to the operations. */
  check(operations: Operation[]): void {
    const readerOf = this.readersFor(operations);
    for (const operation of operations) this.checkKey(operation, readerOf);
    for (const unique of this.uniques) {
      for (const [operation, value] of valuesOf(unique, operations, readerOf)) {
        const first = this.earlier(textOf(unique, value), operation);
        if (first) addFault(operation, repeatFault(unique, value, first));
      }
    }
    for (const link of this.checkedLinks) {
      const target = { type: link.to.type, field: link.to.property };
      for (const [operation, value] of valuesOf(link, operations, readerOf))
        if (!this.targets.get(textOf(target, value))) addFault(operation, orphanFault(link, value));
    }
  }

  /** A reader remembers the values that it has read, and one for a wide table is costly to make. */
  private readersFor({ length }: Operation[]): ReaderOf {
    if ((this.rowsRead += length) > ROWS_PER_READER) [this.readers, this.rowsRead] = [undefined, 0];
    const context = { receivedAt: Infinity, suggester: new Suggester(0) };
    return (this.readers ??= recordReaders(this.dictionary, context));
  }

  private checkKey(operation: Operation, readerOf: ReaderOf): void {
    const { type } = operation.layout;
    const { key } = own(this.dictionary.types, type) ?? {};
    if (!key) return;
    if (key.length === 0) {
      if (this.setup.keyless) operation.rowKey = this.rowKey(operation, readerOf(type)!);
      return;
    }
    const text = this.dictionary.graph
      ? exactKey(operation, key)
      : storedKey(operation, readerOf(type)!);
    const first = text && this.earlier(`${type}\0${text}`, operation);
    if (!first) return;
    const given = key.filter((name) => valueOf(operation, name) !== undefined);
    const values = given.map((name) => `${name} ${quote(valueOf(operation, name))}`).join(', ');
    addFault(operation, {
      code: 'duplicate_record',
      severity: 'error',
      field: given.at(0),
      value: shown(valueOf(operation, given[0] ?? '') ?? ''),
      message: `This is the same ${type} as ${first}: both have ${values}.`,
    });
  }

  private earlier(text: string, { position }: Operation): string | undefined {
    const first = this.seen.swap(text, (before) => before || position);
    return first ? this.setup.describe(first, position) : undefined;
  }

  /** Its values, and how many rows before it had the same. */
  private rowKey(operation: Operation, reader: RecordReader): string | undefined {
    const stored = reader.storedJson(reader.readAll(operation, []));
    const digest = hash('sha256', stored, 'base64url').slice(0, 22);
    const before = this.seen.swap(`${operation.layout.type}\0${digest}`, (count) => count + 1);
    return this.seen.isFull ? undefined : `${digest}${before}`;
  }
}

function storedKey(operation: Operation, reader: RecordReader): string | undefined {
  const faults: Fault[] = [];
  const readings = reader.readKey(operation, faults);
  const isAbsent = faults.some(({ code }) => code === 'required') || operation.layout.partial;
  return isAbsent ? undefined : reader.keyOf(readings);
}

function exactKey(operation: Operation, key: string[]): string | undefined {
  const values = key.map((name) => valueOf(operation, name));
  return values.includes(undefined) ? undefined : JSON.stringify(values);
}

function textOf({ type, field }: Field, value: unknown): string {
  return `${type} ${field}\0${JSON.stringify(value)}`;
}

/** In stored form, so that 7 and 07 are one integer. Bad and empty values are left to the validator. */
function* valuesOf(
  { type, field }: Field,
  operations: Operation[],
  readerOf: ReaderOf,
): Generator<[Operation, unknown]> {
  const ofType = operations.filter(({ op, layout }) => op === 'put' && layout.type === type);
  if (ofType.length === 0) return;
  const reader = readerOf(type)!.fields.find(({ name }) => name === field)!;
  for (const operation of ofType) {
    const value = reader.read(valueOf(operation, field))?.value;
    if (value !== undefined) yield [operation, value];
  }
}

function addFault(operation: Operation, fault: Fault): void {
  const faults = (operation.faults ??= []);
  if (!faults.some(({ field }) => field === undefined || field === fault.field)) faults.push(fault);
}
