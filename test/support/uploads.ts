import { readFileSync, readdirSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';
import { ok } from './client.js';
import type { Tenant } from './tenant.js';

export function zipOf(files: Record<string, string | Buffer>) {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(files))
    zip.addBuffer(Buffer.from(content), name, { mtime: new Date(2026, 0) });
  zip.end();
  return buffer(zip.outputStream);
}

/** The example file set, with some files changed, added or, with undefined, left out. */
export function cohortWith(changes = {}): Record<string, string> {
  const files = Object.fromEntries(
    readdirSync('examples/cohort').map((name) => [
      name,
      readFileSync(`examples/cohort/${name}`, 'utf8'),
    ]),
  );
  for (const [name, change] of Object.entries<any>(changes)) {
    if (change === undefined) delete files[name];
    else files[name] = typeof change === 'function' ? change(files[name]) : change;
  }
  return files;
}

export function ended(tenant: Tenant, { id }) {
  return ok(tenant.get(`${tenant.path}/uploads/${id}?wait=60`));
}

/** Returns the upload once it has ended. */
export async function upload(tenant: Tenant, file, query = '') {
  return ended(tenant, await ok(tenant.post(`${tenant.path}/uploads?${query}`, file)));
}

export async function loadFileSet(tenant: Tenant, files, query = '') {
  return ended(
    tenant,
    await ok(tenant.post(`${tenant.path}/dataset?${query}`, await zipOf(files))),
  );
}

export function findingsOf(tenant: Tenant, { submission }, query = '') {
  return tenant.all(`${tenant.path}/submissions/${submission.number}/findings?${query}`);
}

/** Each error as "code file:row". */
export async function errorsOf(tenant: Tenant, ended) {
  const errors = await findingsOf(tenant, ended, 'severity=error');
  return errors.map(({ code, file, row }) => `${code} ${file}:${row}`);
}

/** Valid rows of the biobank dictionary's samples. */
export function sampleTable(barcodes: string[], material = 'Plasma') {
  const rows = barcodes.map(
    (barcode) => `D-${barcode},${barcode},2021-03-04,${material},-60°C to -85°C,Female,1960\n`,
  );
  return `individual_reference_id,barcode,date_created,material_type,storage_temperature,sex,year_of_birth\n${rows.join('')}`;
}
