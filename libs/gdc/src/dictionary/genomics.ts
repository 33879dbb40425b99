import { readFileSync, readdirSync } from 'node:fs';
import { compileDictionary } from './compile.js';
import type { CompiledDictionary } from './compile.js';

const FOLDER = new URL('genomics/', import.meta.url);

/** Raise the version with any change to the files: a site registers only a higher one. */
export const GENOMICS = { name: 'genomics', version: '1.0.0' };

export function genomicsFiles(): Record<string, string> {
  return Object.fromEntries(
    readdirSync(FOLDER).map((file) => [file, readFileSync(new URL(file, FOLDER), 'utf8')]),
  );
}

export function compileGenomics(): CompiledDictionary {
  return compileDictionary(GENOMICS, genomicsFiles());
}
