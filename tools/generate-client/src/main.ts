// Writes the client's types from the OpenAPI document of a site that it starts, or of a given URL.
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import openapiTS, { astToString } from 'openapi-typescript';
import type { OpenAPI3 } from 'openapi-typescript';
import { format, resolveConfig } from 'prettier';
import { freePort, startEmbedded } from '#apps/launcher';
import { fingerprintOf, typedPart } from './typed-part.js';
import type { ApiDocument } from './typed-part.js';

const TARGET = 'libs/client/src/api.generated.ts';

/** What the generator says of everything that a route lacks: two thirds of its output. */
const PADDING = [
  /^ *\w+\?: never;\n/gm,
  /^ *headers: \{\s*\[name: string\]: unknown;\s*\};\n/gm,
  /^ *parameters: \{\s*\};\n/gm,
  /^ *\w+: never;\n/gm,
  /^export type (webhooks|\$defs|operations) = .*\n/gm,
  /^ *\/\*\*[^]*?\*\/\n/gm,
];

async function documentAt(url: string): Promise<ApiDocument> {
  const response = await fetch(`${url}/api/v1/openapi.json`);
  if (!response.ok) throw new Error(`${response.url} answered ${response.status}`);
  return (await response.json()) as ApiDocument;
}

async function documentOfNewSite(): Promise<ApiDocument> {
  const folder = await mkdtemp(join(tmpdir(), 'accession-client-'));
  try {
    const site = await startEmbedded({
      ACCESSION_DATA_DIR: folder,
      ACCESSION_PORT: String(await freePort()),
      ACCESSION_DEMO: 'false',
    });
    return await documentAt(site.admin.url).finally(() => site.stop());
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

const [url] = process.argv.slice(2);
const document = await (url ? documentAt(url) : documentOfNewSite());
const generated = await openapiTS(typedPart(document) as unknown as OpenAPI3, {
  emptyObjectsUnknown: true,
});
const types = PADDING.reduce(
  (text, padding) => text.replace(padding, ''),
  astToString(generated),
).replace(/: \{\s*\};/g, ': { content?: never };');
const heading = `// Written by \`npm run generate:client\` from OpenAPI document ${fingerprintOf(document)}. Do not edit.\n\n`;
const style = { ...(await resolveConfig(TARGET)), parser: 'typescript' };
await writeFile(TARGET, await format(heading + types, { ...style, objectWrap: 'collapse' }));
console.log(`Wrote ${TARGET}.`);
