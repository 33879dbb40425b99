import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { crc32, deflateRawSync } from 'node:zlib';
import { ok, unique } from './client.js';
import type { Client } from './client.js';

/** A folder's files as a registration takes them, without its subfolders. */
export function readFolder(folder: string): Record<string, string> {
  return Object.fromEntries(
    readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ name }) => [name, readFileSync(join(folder, name), 'utf8')]),
  );
}

/** Registers files in the GDC or Gen3 format, by default under a new name, and returns the reply. */
export function registerFiles(admin: Client, files, more = {}) {
  return ok(
    admin.post('/api/v1/dictionaries', { name: unique('graph'), version: '1.0.0', files, ...more }),
  );
}

export function registerFolder(admin: Client, folder: string, more = {}) {
  return registerFiles(admin, readFolder(folder), more);
}

export function link(name, target_type, backref, more = {}) {
  return { name, target_type, backref, multiplicity: 'many_to_one', ...more };
}

/** The least that a dictionary can be, with a `subject` type that has these keys too. */
export function smallDictionary({ properties = {}, ...subject }: any = {}, otherFiles = {}) {
  const text = { type: 'string' };
  return {
    'program.yaml': { id: 'program', uniqueKeys: [['name']], properties: { name: text } },
    'project.yaml': {
      id: 'project',
      uniqueKeys: [['code']],
      links: [link('programs', 'program', 'projects')],
      properties: { code: text, name: text, dbgap_accession_number: text },
    },
    'subject.yaml': {
      id: 'subject',
      category: 'clinical',
      required: ['submitter_id'],
      uniqueKeys: [['id'], ['project_id', 'submitter_id']],
      links: [link('projects', 'project', 'subjects', { required: true })],
      properties: { submitter_id: text, ...properties },
      ...subject,
    },
    ...otherFiles,
  };
}

export function membersOf(files, folder = '') {
  return Object.entries(files).map(([name, content]) => ({
    name: folder + name,
    content: typeof content === 'string' ? content : JSON.stringify(content),
  }));
}

/** A zip archive, deflated. */
export function zip(members: { name: string; content: string | Buffer }[]) {
  const pack = (widths: string, ...numbers: number[]) =>
    Buffer.concat(
      numbers.map((number, index) => {
        const bytes = Buffer.alloc(Number(widths[index]));
        bytes.writeUIntLE(number, 0, bytes.length);
        return bytes;
      }),
    );
  const entries: Buffer[] = [];
  const directory: Buffer[] = [];
  let offset = 0;
  for (const member of members) {
    const [name, content] = [Buffer.from(member.name), Buffer.from(member.content)];
    const data = deflateRawSync(content);
    const sizes = [data.length, content.length, name.length];
    const header = pack('222444422', 20, 0, 8, 0, crc32(content), ...sizes, 0);
    entries.push(pack('4', 0x04034b50), header, name, data);
    directory.push(pack('42', 0x02014b50, 20), header, pack('22244', 0, 0, 0, 0, offset), name);
    offset += 4 + header.length + name.length + data.length;
  }
  const listing = Buffer.concat(directory);
  const counts = [members.length, members.length];
  const end = pack('4422442', 0x06054b50, 0, ...counts, listing.length, offset, 0);
  return Buffer.concat([...entries, listing, end]);
}
