import { invalidInput } from '#contracts';
import { parseDictionary } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { isJsonObject } from '#formats';

const NATIVE_FILE = 'dictionary.json';

/** Compiles the body of a registration. */
export function readDictionaryFiles(
  body: unknown,
  parseJson: (bytes: Buffer) => unknown,
): Dictionary {
  const { name, version, files } = isJsonObject(body) ? body : {};
  const file =
    isJsonObject(files) && Object.keys(files).length === 1 ? files[NATIVE_FILE] : undefined;
  const content = typeof file === 'string' ? parseJson(Buffer.from(file)) : file;
  if (!isJsonObject(content)) {
    const message = `It must hold one file, ${NATIVE_FILE}, with a JSON object in it.`;
    throw invalidInput('invalid_dictionary', [{ at: 'files', message }]);
  }
  return parseDictionary({ ...content, name, version });
}
