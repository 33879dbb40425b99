import { CORE_SCHEMA, YAMLException, loadAll, mergeTag } from 'js-yaml';
import { Refusal } from '#contracts';
import { isJsonObject, toUtf8 } from '#formats';
import { MOST_DEPTH, sizeWithinLimits } from './extent.js';
import type { Report } from './report.js';
import { isJsonFile, isSchemaFile, schemaFolder } from './schema-folder.js';
import type { JsonMap } from './shapes.js';

// YAML 1.2, in which a bare Yes or E04 stays text, with the `<<` key that the originals also read.
const YAML_SCHEMA = CORE_SCHEMA.withTags(mergeTag);

/** Each file's content with its references unresolved, or undefined where it cannot be read. */
export type Sources = Map<string, JsonMap | undefined>;

/** A file is given as bytes, as text, or already parsed. */
export function readSources(files: Record<string, unknown>, report: Report): Sources {
  const folder = schemaFolder(files);
  const hasYaml = folder.some(([file]) => !isJsonFile(file));
  const sources: Sources = new Map();
  for (const [file, given] of folder) {
    if (hasYaml && isJsonFile(file)) report.warn(file, 'JSON beside YAML files is left out.');
    else sources.set(file, readFile(file, given, report));
  }
  if (folder.length > 1) return sources;
  const [only] = sources.values();
  if (!only) report.throwIfBroken();
  return only && isSingleFileForm(only) ? readSources(only, report) : sources;
}

/** Gen3 deploys a dictionary as one object that maps each file's name to its content. */
export function isSingleFileForm(content: unknown): boolean {
  return isJsonObject(content) && Object.keys(content).some(isSchemaFile);
}

function readFile(file: string, given: unknown, report: Report): JsonMap | undefined {
  try {
    const content = parse(given);
    if (content == null && file.startsWith('_')) return {};
    if (!isJsonObject(content)) {
      report.refuse(file, content == null ? 'It is empty.' : 'It must hold one map of keys.');
      return undefined;
    }
    sizeWithinLimits(content, file);
    return content;
  } catch (error) {
    if (error instanceof YAMLException) {
      const { mark, reason } = error;
      const at = mark ? `${file}, line ${mark.line + 1}, column ${mark.column + 1}` : file;
      report.refuse(at, `It is not valid ${isJsonFile(file) ? 'JSON' : 'YAML'}: ${reason}.`);
    } else if (error instanceof Refusal) {
      // The advice to name an encoding in a header is of no use for a file in an archive.
      report.refuse(file, error.faults[0]?.message ?? error.message.replace(/, or name .*/, '.'));
    } else {
      throw error;
    }
    return undefined;
  }
}

function parse(given: unknown): unknown {
  const text = given instanceof Uint8Array ? toUtf8(Buffer.from(given)).toString() : given;
  if (typeof text !== 'string') return text;
  const documents = loadAll(text, { schema: YAML_SCHEMA, maxDepth: MOST_DEPTH }).filter(
    (document) => document !== null,
  );
  return documents.length > 1 ? documents : documents[0];
}
