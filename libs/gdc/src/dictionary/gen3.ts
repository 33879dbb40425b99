import type { Sources } from './read-sources.js';
import { stemOf } from './schema-folder.js';
import type { JsonMap } from './shapes.js';

// `preferred` is no sign, since the GDC's older dictionaries have it too.
const ONLY_IN_GEN3 = ['_settings', 'core_metadata_collection'];

export function hasGen3Files(sources: Sources): boolean {
  return [...sources.keys()].some((file) => ONLY_IN_GEN3.includes(stemOf(file)));
}

const text = { type: 'string' };
const time = { oneOf: [{ type: 'string', format: 'date-time' }, { type: 'null' }] };
const internal = {
  type: 'object',
  category: 'internal',
  submittable: false,
  additionalProperties: false,
  uniqueKeys: [['id']],
};

/** The types that Gen3 adds to every dictionary. */
export const GEN3_TYPES: Record<string, JsonMap> = {
  root: {
    id: 'root',
    title: 'Root',
    description: 'What data releases hang from.',
    ...internal,
    systemProperties: ['id'],
    required: ['type'],
    links: [],
    properties: { type: text, id: text, schema_version: text },
  },
  data_release: {
    id: 'data_release',
    title: 'Data Release',
    description: 'A numbered edition of the published data.',
    ...internal,
    systemProperties: ['id', 'created_datetime', 'updated_datetime'],
    required: ['type', 'name', 'major_version', 'minor_version'],
    links: [
      {
        name: 'roots',
        backref: 'data_releases',
        label: 'describes',
        target_type: 'root',
        multiplicity: 'many_to_one',
        required: true,
      },
    ],
    properties: {
      type: text,
      id: text,
      name: text,
      major_version: { type: 'integer' },
      minor_version: { type: 'integer' },
      release_date: time,
      released: { type: 'boolean' },
      created_datetime: time,
      updated_datetime: time,
      roots: { type: ['object', 'array'] },
    },
  },
};
