import { ok } from './client.js';
import { entity } from './gdc.js';
import type { GdcTenant } from './gdc.js';

export const KRAS_G12D = {
  ssm_id: 'edd1ae2c-3ca9-52bd-a124-b09ed304fcc2',
  ncbi_build: 'GRCh38',
  chromosome: 'chr12',
  start_position: 25245350,
  end_position: 25245350,
  reference_allele: 'C',
  tumor_allele: 'T',
  mutation_subtype: 'Single base substitution',
  genomic_dna_change: 'chr12:g.25245350C>T',
  symbol: 'KRAS',
};

export const equals = (field, value) => ({ op: '=', content: { field, value } });

/** A case and its demographic record. */
export function person(tenant: GdcTenant, name, ofCase, demographic) {
  return [
    tenant.aCase(name, ofCase),
    entity('demographic', `${name}-who`, { cases: name }, demographic),
  ];
}

export async function untilSearchable(tenant: GdcTenant) {
  const { number } = await tenant.newestCommit();
  await ok(tenant.get(`${tenant.path}/index?commit=${number}&wait=60`));
}
