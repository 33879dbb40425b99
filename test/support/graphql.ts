import { ok } from './client.js';
import type { Client } from './client.js';
import { entity } from './gdc.js';
import type { GdcTenant } from './gdc.js';

export const GRAPHQL = '/v0/submission/graphql';

export async function ask(client: Client, query: string, variables?) {
  const body = await ok(client.post(GRAPHQL, { query, variables }));
  expect(Object.keys(body)).toEqual(['data']);
  return body.data;
}

/** The errors of a query that must fail, as one text. */
export async function refusal(client: Client, query: string, variables?) {
  const { status, body } = await client.post(GRAPHQL, { query, variables });
  expect([status, typeof body.errors?.[0]]).toEqual([400, 'string']);
  return body.errors.join('\n');
}

/** The submitter_ids that one root field lists, in its order. */
export async function listed(client: Client, field: string, variables?) {
  const { found } = await ask(client, `{ found: ${field} { submitter_id } }`, variables);
  return found.map((each) => each.submitter_id);
}

/** A synthetic case with one record at each level below it, down to an aliquot. */
export function biospecimenTree(tenant: GdcTenant, name: string) {
  return [
    tenant.aCase(name),
    entity('sample', `${name}-S`, { cases: name }, { sample_type: 'Primary Tumor' }),
    entity('portion', `${name}-P`, { samples: `${name}-S` }, { is_ffpe: false }),
    entity('analyte', `${name}-N`, { portions: `${name}-P` }, { analyte_type: 'DNA' }),
    entity('aliquot', `${name}-A`, { analytes: `${name}-N` }),
  ];
}

/** A read group of the aliquot, and its file of reads. */
export function readsOf(aliquot: string, name: string, more = {}) {
  const group = {
    read_group_name: 'lane 1',
    experiment_name: 'Resequencing',
    sequencing_center: 'BI',
    platform: 'Illumina',
    is_paired_end: true,
    read_length: 75,
    library_name: 'Solexa-34688',
    library_strategy: 'WGS',
    library_selection: 'Hybrid Selection',
  };
  const file = {
    data_category: 'Sequencing Reads',
    data_type: 'Unaligned Reads',
    data_format: 'FASTQ',
    experimental_strategy: 'WGS',
    file_name: 'dummy.fastq',
    file_size: 38,
    md5sum: 'aa6e82d11ccd8452f813a15a6d84faf1',
  };
  return [
    entity('read_group', `${aliquot}-G`, { aliquots: aliquot }, group),
    entity(
      'submitted_unaligned_reads',
      name,
      { read_groups: `${aliquot}-G` },
      { ...file, ...more },
    ),
  ];
}

export const TREE = `id samples(first: 1) { id portions(first: 1) { id analytes(first: 1) { id aliquots(first: 1) { id } } } }`;

/** The files of a dictionary with one type of its own below the project. */
export function oneTypeDictionary(type: string, properties: object, backref = `${type}s`) {
  const node = (id, links, more, key) => ({
    id,
    type: 'object',
    category: 'administrative',
    links: links.map(([name, target_type, backref]) => ({
      name,
      backref,
      label: 'member_of',
      target_type,
      multiplicity: 'many_to_one',
      required: true,
    })),
    uniqueKeys: [['id'], key],
    properties: { type: { enum: [id] }, id: { type: 'string' }, ...more },
  });
  const text = { type: 'string' };
  return {
    'program.yaml': node('program', [], { name: text }, ['name']),
    'project.yaml': node(
      'project',
      [['programs', 'program', 'projects']],
      { code: text, name: text },
      ['code'],
    ),
    [`${type}.yaml`]: node(
      type,
      [['projects', 'project', backref]],
      { project_id: text, submitter_id: text, ...properties },
      ['project_id', 'submitter_id'],
    ),
  };
}
