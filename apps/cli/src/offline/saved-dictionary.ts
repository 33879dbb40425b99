import { z } from 'zod';
import { invalidInput } from '#contracts';
import { graphDictionarySchema, parseDictionary } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { isJsonObject } from '#formats';
import { compileDictionary, isSingleFileForm } from '#gdc';
import { NATIVE_FILE } from './schema-files.js';

/** A dictionary that is never registered needs no name of its own. */
export const LOCAL_HEADING = { name: 'local', version: '1.0.0' };

/** Only a site writes a dataset's dictionary, so this checks no more than its outline. */
const datasetOutline = z.looseObject({
  types: z.record(
    z.string(),
    z.looseObject({
      key: z.array(z.string()),
      properties: z.record(z.string(), z.looseObject({ type: z.string() })),
    }),
  ),
  code_lists: z.record(
    z.string(),
    z.looseObject({ codes: z.array(z.looseObject({ value: z.string() })) }),
  ),
  dataset: z.looseObject({ main: z.string() }),
});

/** Reads Gen3's single file, a native dictionary, or a compiled one that was saved from a site. */
export function dictionaryInJson(text: string, file: string): Dictionary {
  const content = objectIn(text, file);
  if (isSingleFileForm(content))
    return compileDictionary(LOCAL_HEADING, { [NATIVE_FILE]: text }).dictionary;
  if (!content.graph && !content.dataset) return parseDictionary({ ...LOCAL_HEADING, ...content });
  const { error } = (content.graph ? graphDictionarySchema : datasetOutline).safeParse(content);
  if (!error) return content as unknown as Dictionary;
  const faults = error.issues.map(({ path, message }) => ({
    at: `${file}: ${path.join('.')}`,
    message,
  }));
  throw invalidInput('invalid_dictionary', faults);
}

function objectIn(text: string, at: string): Record<string, unknown> {
  let message = 'It must hold one JSON object.';
  try {
    const content: unknown = JSON.parse(text);
    if (isJsonObject(content)) return content;
  } catch (error) {
    message = `It is not valid JSON: ${(error as Error).message}`;
  }
  throw invalidInput('invalid_dictionary', [{ at, message }]);
}
