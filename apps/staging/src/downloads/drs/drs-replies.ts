import { createRequire } from 'node:module';
import { Refusal } from '#contracts';
import { STATUS_OF } from '#platform';
import { nameOf } from '../downloads.service.js';
import { isOpen } from '../file-finder.js';
import type { FoundFile } from '../file-finder.js';

const { version } = createRequire(import.meta.url)('#package') as { version: string };

export const ACCESS_ID = 'https';
export const MOST_IN_BULK = 1000;

export function serviceInfo(origin: string): object {
  const { hostname } = new URL(origin);
  return {
    id: `${hostname.split('.').reverse().join('.')}.drs`,
    name: 'Accession',
    type: { group: 'org.ga4gh', artifact: 'drs', version: '1.4.0' },
    organization: { name: hostname, url: origin },
    version,
    maxBulkRequestLength: MOST_IN_BULK,
  };
}

export function dataUrl({ held }: FoundFile, origin: string): string {
  return `${origin}/data/${held.id}`;
}

export function authorizations(file: FoundFile): object {
  return { drs_object_id: file.held.id, supported_types: [isOpen(file) ? 'None' : 'BearerAuth'] };
}

export function drsObject(file: FoundFile, origin: string): object {
  const { id, size, md5, storedAt } = file.held;
  const method = { type: 'https', access_id: ACCESS_ID, authorizations: authorizations(file) };
  return {
    id,
    // The specification allows only the portable letters of POSIX.
    name: nameOf(file).replace(/[^\w.-]/gu, '_'),
    self_uri: `drs://${new URL(origin).host}/${id}`,
    size,
    created_time: storedAt.toISOString(),
    updated_time: storedAt.toISOString(),
    mime_type: 'application/octet-stream',
    checksums: [{ type: 'md5', checksum: md5 }],
    access_methods: [
      isOpen(file) ? { ...method, access_url: { url: dataUrl(file, origin) } } : method,
    ],
  };
}

/** What was resolved goes under `key`, and the ids of the rest by their status. */
export function bulkReply(key: string, results: Map<string, object | Refusal>): object {
  const resolved: object[] = [];
  const unresolved = new Map<number, string[]>();
  for (const [id, result] of results) {
    if (!(result instanceof Refusal)) resolved.push(result);
    else {
      const status = STATUS_OF[result.kind];
      if (!unresolved.get(status)?.push(id)) unresolved.set(status, [id]);
    }
  }
  return {
    summary: {
      requested: results.size,
      resolved: resolved.length,
      unresolved: results.size - resolved.length,
    },
    unresolved_drs_objects: [...unresolved].map(([error_code, object_ids]) => ({
      error_code,
      object_ids,
    })),
    [key]: resolved,
  };
}
