import { Refusal, invalidInput } from '#contracts';
import type { InputFault } from '#contracts';
import { parseDictionary } from '#dictionary';
import { isJsonObject, parseJsonDocument, parseStrictJson } from '#formats';
import type { JsonLimits } from '#formats';
import { isArchive, isSingleFileForm } from '#gdc';
import { checkUseOfBuiltIns } from './bundled-dictionaries.js';
import { compileOnThread } from './compile-on-thread.js';
import type { NewDictionary } from './dictionary-registry.js';
import type { RegisterQuery } from './dictionary.dto.js';

const NATIVE_FILE = 'dictionary.json';

type Fields = Record<'name' | 'version' | 'dialect', unknown> & { files: Record<string, unknown> };

/** The body is `{name, version, files}`, or else an archive or one JSON file that the query names. */
export async function readRegistration(
  bytes: Buffer,
  query: RegisterQuery,
  limits: JsonLimits,
  mostExpansion: number,
): Promise<NewDictionary & { warnings: InputFault[] }> {
  if (isArchive(bytes))
    return compileOnThread(headingInQuery(query), { archive: bytes, mostExpansion });

  const { name, version, dialect, files } = fieldsOf(parseJsonDocument(bytes, limits), query);
  const file = Object.keys(files).length === 1 ? files[NATIVE_FILE] : undefined;
  const native = typeof file === 'string' ? parseNativeFile(file, limits) : file;
  if (!isJsonObject(native) || isSingleFileForm(native)) {
    // Read again, since in a schema 1.0 is a number and a repeated key loses a rule.
    const exact = fieldsOf(parseStrictJson(bytes, limits), query);
    return compileOnThread({ name, version, dialect }, { files: exact.files });
  }
  if (dialect !== undefined) refuse('dialect', 'Only the GDC and Gen3 formats have one.');
  const dictionary = parseDictionary({ ...native, name, version });
  checkUseOfBuiltIns(dictionary);
  return { dictionary, warnings: [] };
}

function parseNativeFile(text: string, limits: JsonLimits): unknown {
  try {
    return parseJsonDocument(Buffer.from(text), limits);
  } catch (error) {
    if (!(error instanceof Refusal) || error.kind !== 'invalid') throw error;
    const message = error.message.replace('The body', 'It');
    throw invalidInput(error.code, [{ at: NATIVE_FILE, message }]);
  }
}

function fieldsOf(body: unknown, query: RegisterQuery): Fields {
  const given: Record<string, unknown> = isJsonObject(body) ? body : {};
  if (isSingleFileForm(given)) return { ...headingInQuery(query), files: given };
  const { name = query.name, version = query.version, dialect = query.dialect, files } = given;
  if (!isJsonObject(files)) refuse('files', "It must map each file's name to its content.");
  return { name, version, dialect, files };
}

function headingInQuery({ name, version, dialect }: RegisterQuery): Omit<Fields, 'files'> {
  if (!name || !version)
    refuse(name ? 'version' : 'name', 'Give it in the query, as in ?name=commons&version=1.0.0.');
  return { name, version, dialect };
}

function refuse(at: string, message: string): never {
  throw invalidInput('invalid_dictionary', [{ at, message }]);
}
