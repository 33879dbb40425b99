import { isUtf8 } from 'node:buffer';
import type { Code, CodeList } from '#dictionary';
import { quote } from '#rules';
import { badRelease, unpackRelease } from './release-zip.js';
import { RESERVED_CODINGS, dottedAliases, prefixesOf } from './reserved.js';
import type { ReservedCoding } from './reserved.js';

export interface Release {
  list: CodeList;
  /** Those that the release gives for use. */
  codes: number;
  /** The nodes above them. */
  categories: number;
}

interface Line {
  number: number;
  value: string;
  label: string;
  /** Where the label starts. */
  indent: number;
  isHeader: boolean;
}

/** The largest release has about 100,000 lines. */
const MOST_LINES = 200_000;
const LONGEST_LINE = 1000;
/** An order number, the code, whether it is more than a header, a short label and the long one. */
const ORDER_LINE = /^\d{5} ([0-9A-Z ]{7}) ([01]) .{60} (\S.*)$/;
const CODE_LINE = /^([0-9A-Z]{2,7})[ \t]+(\S.*)$/;
const PROCEDURE_INDENT = 5;

/**
 * Reads an ICD release as CMS publishes it, and makes a tree of its flat list.
 * @throws Refusal for any other file
 */
export async function readRelease(bytes: Buffer, coding: ReservedCoding): Promise<Release> {
  const lines = readLines(await unpackRelease(bytes, coding), coding);
  checkSystem(lines, coding);
  const labels = new Map<string, string | undefined>();
  for (const { number, value, label } of lines) {
    if (labels.has(value)) throw badRelease(`Line ${number} repeats the code ${value}.`);
    labels.set(value, label);
  }
  const codes = lines.filter(({ isHeader }) => !isHeader).length;
  if (codes === lines.length) addCategories(labels, coding);

  const list = [...labels.keys()].sort().map((value, index): Code => ({
    id: index + 1,
    value,
    label: labels.get(value),
    aliases: dottedAliases(value, coding),
    parent: prefixesOf(value, coding).find((prefix) => labels.has(prefix)),
    official: true,
  }));
  return { list: { codes: list }, codes, categories: list.length - codes };
}

function readLines(bytes: Buffer, { file }: ReservedCoding): Line[] {
  const texts = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1').split(/\r\n?|\n/, MOST_LINES + 1);
  if (texts.length > MOST_LINES) throw badRelease(`The file has more than ${MOST_LINES} lines.`);
  const lines = texts.flatMap((padded, index): Line[] => {
    const text = padded.trim();
    if (!text) return [];
    const line = text.length > LONGEST_LINE || text.includes('\0') ? undefined : readLine(text);
    if (line) return [{ number: index + 1, ...line }];
    throw badRelease(
      `Line ${index + 1}, ${quote(text.slice(0, 60))}, is not a code and its description. Import ${file} as CMS publishes it.`,
    );
  });
  if (lines.length === 0) throw badRelease(`The file is empty. Import ${file}.`);
  return lines;
}

function readLine(text: string): Omit<Line, 'number'> | undefined {
  const ordered = ORDER_LINE.exec(text);
  const [value, label] = ordered
    ? [ordered[1], ordered[3]]
    : (CODE_LINE.exec(text)?.slice(1) ?? []);
  if (!value || !label) return undefined;
  const indent = text.length - label.length;
  return { value: value.trim(), label, indent, isHeader: ordered?.[2] === '0' };
}

function checkSystem(lines: Line[], coding: ReservedCoding): void {
  const fitting = RESERVED_CODINGS.filter(({ form }) =>
    lines.every(({ value }) => form.test(value)),
  );
  // Every ICD-9 procedure could be a diagnosis, but their file has a narrower first column.
  const isNarrow = lines.every(({ indent }) => indent <= PROCEDURE_INDENT);
  const procedures = fitting.find(({ name }) => name === 'icd9pcs:2015');
  const found =
    procedures && isNarrow ? [procedures] : fitting.filter((each) => each !== procedures);
  if (found.includes(coding)) return;
  const stray = lines.find(({ value }) => !coding.form.test(value)) ?? lines[0]!;
  const problem = found[0]
    ? `The file holds ${found[0].name} (${found[0].title}).`
    : `${stray.value}, in line ${stray.number}, is no code of ${coding.title}.`;
  throw badRelease(`${problem} For ${coding.name}, import ${coding.file}.`);
}

/** A file with no header rows implies them, but gives them no labels. An X only pads a code. */
function addCategories(labels: Map<string, string | undefined>, coding: ReservedCoding): void {
  for (const value of [...labels.keys()]) {
    for (const prefix of prefixesOf(value, coding)) {
      const isPadded = prefix.length > coding.categoryLength(value) && prefix.endsWith('X');
      if (!isPadded && !labels.has(prefix)) labels.set(prefix, undefined);
    }
  }
}
