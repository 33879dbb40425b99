import { createHash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import tar from 'tar-stream';
import { ok } from './client.js';
import { link, smallDictionary } from './gdc-dictionaries.js';

const text = { type: 'string' };

function node(id, category, parent, properties) {
  return {
    id,
    category,
    required: ['submitter_id'],
    systemProperties: ['state', 'file_state'],
    uniqueKeys: [['id'], ['project_id', 'submitter_id']],
    links: [link(`${parent}s`, parent, `${id}s`, { required: true })],
    properties: {
      submitter_id: text,
      state: { enum: ['validated', 'submitted', 'released'], default: 'validated' },
      ...properties,
    },
  };
}

const FILE = {
  file_name: text,
  file_size: { type: 'integer' },
  md5sum: text,
  file_state: { ...text, default: 'registered' },
  access: text,
  acl: { type: 'array', items: text },
};

/** Scans of subjects, with their indexes and annotations. */
export const SCANS = smallDictionary(
  {},
  {
    'scan.yaml': node('scan', 'data_file', 'subject', FILE),
    'scan_index.yaml': node('scan_index', 'index_file', 'scan', FILE),
    'annotation.yaml': node('annotation', 'notation', 'scan', { category: text, notes: text }),
  },
);

export const md5 = (content) => createHash('md5').update(content).digest('hex');

/** Registers a file under the subject `S`, uploads it, and returns its id. */
export async function addScan(tenant, name, content, more = {}) {
  const [id] = await tenant.write({
    type: 'scan',
    submitter_id: name,
    file_name: `${name}.dat`,
    file_size: Buffer.byteLength(content),
    md5sum: md5(content),
    ...(!('scans' in more) && { subjects: { submitter_id: 'S' } }),
    ...more,
  });
  await ok(tenant.send('PUT', `${tenant.gdc}/files/${id}`, Buffer.from(content)));
  return id;
}

/** A tar archive's members, as text by name. */
export async function untar(bytes) {
  const extract = tar.extract();
  extract.end(bytes);
  const members = {};
  for await (const entry of extract)
    members[entry.header.name] = (await buffer(entry as any)).toString();
  return members;
}
