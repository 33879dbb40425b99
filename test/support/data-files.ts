import { hash } from 'node:crypto';
import { ok, unique } from './client.js';
import { entity } from './gdc.js';
import type { GdcTenant } from './gdc.js';

export const md5Of = (bytes) => hash('md5', bytes);

/** Under `genomics`: a case, and below it a sample, an aliquot and a read group, `NAME-group`. */
export function fileParents(tenant: GdcTenant, name) {
  return [
    tenant.aCase(`${name}-case`),
    entity(
      'sample',
      `${name}-sample`,
      { cases: `${name}-case` },
      { sample_type: 'Primary Tumor', tissue_type: 'Tumor' },
    ),
    entity('aliquot', `${name}-aliquot`, { samples: `${name}-sample` }),
    entity(
      'read_group',
      `${name}-group`,
      { aliquots: `${name}-aliquot` },
      {
        experiment_name: 'Synthetic',
        sequencing_center: 'Synthetic',
        platform: 'Illumina',
        library_name: name,
        library_selection: 'Random',
        library_strategy: 'WGS',
        is_paired_end: false,
        read_length: 100,
        read_group_name: name,
      },
    ),
  ];
}

/** The record of a FASTQ file with these bytes, below the parents of the same name. */
export function fileEntity(name, bytes, more = {}) {
  return entity(
    'submitted_unaligned_reads',
    name,
    { read_groups: `${name}-group` },
    {
      file_name: `${name}.fastq`,
      file_size: Buffer.byteLength(bytes),
      md5sum: md5Of(bytes),
      data_category: 'Sequencing Reads',
      data_type: 'Unaligned Reads',
      data_format: 'FASTQ',
      experimental_strategy: 'WGS',
      ...more,
    },
  );
}

/** Registers a file with parents of its own, and returns its id. `more` overrides its properties. */
export async function registerFile(tenant: GdcTenant, bytes, more: any = {}): Promise<string> {
  const name = more.submitter_id ?? unique('F');
  return (await tenant.write(...fileParents(tenant, name), fileEntity(name, bytes, more))).at(-1);
}

export function putFile(tenant: GdcTenant, id, bytes, query = '') {
  return tenant.send('PUT', `${tenant.gdc}/files/${id}${query}`, bytes);
}

/** Registers and uploads a file, which is then validated, and returns its id. */
export async function addFile(tenant: GdcTenant, bytes, more = {}) {
  const id = await registerFile(tenant, bytes, more);
  await ok(putFile(tenant, id, bytes));
  return id;
}
