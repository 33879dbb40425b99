import { hash } from 'node:crypto';
import { z } from 'zod';
import { StartupError } from '#platform';
import { SERVICES } from '../services.js';

/** Raised whenever an earlier release would misread a backup. */
const FORMAT = 1;

const part = z.object({ file: z.string(), sha256: z.string() });

const database = z.object({
  migrations: z.array(z.string()),
  tables: z.array(
    z.object({
      name: z.string(),
      columns: z.array(z.string()),
      rows: z.number(),
      parts: z.array(part),
    }),
  ),
  sequences: z.array(
    z.object({ name: z.string(), last_value: z.string(), is_called: z.boolean() }),
  ),
});

const contents = z.object({
  taken_at: z.string(),
  databases: z.record(z.enum(SERVICES), database),
  objects: z.array(part.extend({ key: z.string() })),
});

export type Part = z.infer<typeof part>;
export type DatabaseDump = z.infer<typeof database>;
export type Manifest = z.infer<typeof contents>;

export function sha256(content: string | Uint8Array): string {
  return hash('sha256', content);
}

export function encodeManifest(manifest: Manifest): string {
  const file = { format: FORMAT, sha256: sha256(JSON.stringify(manifest)), contents: manifest };
  return `${JSON.stringify(file, null, 2)}\n`;
}

export function decodeManifest(text: string, where: string): Manifest {
  const file = parseOrUndefined(text);
  if (typeof file?.format === 'number' && file.format > FORMAT) {
    throw new StartupError(
      `${where} has format ${file.format}, from a newer release. Restore it with that release.`,
    );
  }
  const { data } = contents.safeParse(file?.contents);
  if (!data || file?.sha256 !== sha256(JSON.stringify(file?.contents)))
    throw new StartupError(`${where} is damaged, or is not the manifest of a backup.`);
  return data;
}

function parseOrUndefined(text: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(text) as Record<string, unknown>;
  } catch {
    return undefined;
  }
}

export function partsOf({ databases, objects }: Manifest): Part[] {
  const tables = Object.values(databases).flatMap((dump) => dump.tables);
  return [...tables.flatMap(({ parts }) => parts), ...objects];
}

export function summarise({ taken_at, databases, objects }: Manifest): string {
  const tables = Object.values(databases).flatMap((dump) => dump.tables);
  const rows = tables.reduce((sum, table) => sum + table.rows, 0);
  return `${rows} rows and ${objects.length} objects as of ${taken_at}`;
}
