import { readFile } from 'node:fs/promises';
import { FAILSAFE_SCHEMA, YAMLException, load } from 'js-yaml';
import { Refusal, invalidInput } from '#contracts';
import type { InputFault } from '#contracts';
import { columnKey, isUuid, readDelimitedTable, toUtf8 } from '#formats';
import { Failure } from '../failures.js';
import { inputAt } from '../files/input.js';
import type { Session } from '../session.js';

const ID_HEADINGS = ['id', 'file_id', 'file_uuid', 'uuid'];

export interface UploadEntry {
  id: string;
  project?: string;
  /** Where the manifest says that the file is. */
  path?: string;
}

/** Reads a manifest, or standard input, and puts its name to any fault. */
export async function readManifest<Content>(
  session: Session,
  given: string,
  parse: (bytes: Buffer) => Content,
): Promise<Content> {
  const { path } = await inputAt(session, given);
  const bytes = await readFile(path).catch((error: Error) => {
    throw Object.assign(error, { path });
  });
  try {
    return parse(bytes);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const reason =
      error.code === 'invalid_encoding' ? 'It must be text in UTF-8 or UTF-16.' : error.message;
    const message = `${given} cannot be read as a manifest. ${reason}`;
    throw new Failure('data', 'invalid_manifest', message, { errors: error.faults });
  }
}

/** The GDC's YAML, or the same as JSON. The records, not the manifest, give sizes and checksums. */
export function uploadEntries(bytes: Buffer): UploadEntry[] {
  const { files } = Object(yamlIn(toUtf8(bytes).toString())) as { files?: unknown };
  if (!Array.isArray(files) || files.length === 0)
    throw refused([{ at: 'files', message: 'It must be a list of files, each with an id.' }]);
  const faults: InputFault[] = [];
  const entries = files.map((entry: unknown, index) => {
    const textAt = (key: string): string | undefined => {
      const value = (Object(entry) as Record<string, unknown>)[key];
      if (value === undefined || typeof value === 'string') return value || undefined;
      faults.push({ at: `files[${index}].${key}`, message: 'It must be text.' });
      return undefined;
    };
    const id = textAt('id') ?? '';
    if (!isUuid(id)) faults.push(notAnId(`files[${index}].id`, id));
    const path = textAt('local_file_path') ?? textAt('file_name');
    return { id: id.toLowerCase(), project: textAt('project_id'), path };
  });
  if (faults.length > 0) throw refused(faults);
  return entries;
}

/** The ids in a table such as the GDC's download manifest, or in a bare list of them. */
export function downloadIds(bytes: Buffer): string[] {
  const text = idText(bytes);
  const isBare = isUuid(/\S+/.exec(text)?.[0] ?? '');
  const cells = isBare ? firstWords(text) : idCells(text);
  const faults = cells.flatMap(({ line, id }) => (isUuid(id) ? [] : notAnId(`line ${line}`, id)));
  if (cells.length === 0) faults.push({ at: 'line 2', message: 'It lists no file.' });
  if (faults.length > 0) throw refused(faults);
  return cells.map(({ id }) => id.toLowerCase());
}

/** Only the ids are read, which are the same in every code page. */
function idText(bytes: Buffer): string {
  try {
    return toUtf8(bytes).toString();
  } catch {
    return bytes.toString('latin1');
  }
}

function firstWords(text: string): { line: number; id: string }[] {
  return text
    .split(/\r\n|\r|\n/)
    .map((words, index) => ({ line: index + 1, id: /\S+/.exec(words)?.[0] ?? '' }))
    .filter(({ id }) => id);
}

function idCells(text: string): { line: number; id: string }[] {
  const { header, rows } = readDelimitedTable(text, ID_HEADINGS);
  const keys = header.cells.map(columnKey);
  const column = ID_HEADINGS.map((name) => keys.indexOf(columnKey(name))).find((at) => at >= 0)!;
  return rows.map(({ line, cells }) => ({ line, id: cells[column] ?? '' }));
}

/** Every value is read as text, so that a file called 001 keeps its name. */
function yamlIn(text: string): unknown {
  try {
    return load(text, { schema: FAILSAFE_SCHEMA });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const at = `line ${(error.mark?.line ?? 0) + 1}`;
    throw refused([{ at, message: `It is not valid YAML: ${error.reason}.` }]);
  }
}

function notAnId(at: string, text: string): InputFault {
  const shown = JSON.stringify(text.slice(0, 60));
  return { at, message: text ? `${shown} is not a file's id, which is a UUID.` : 'It has no id.' };
}

function refused(faults: InputFault[]): Refusal {
  return invalidInput('invalid_manifest', faults);
}
