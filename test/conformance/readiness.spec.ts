import { join } from 'node:path';
import { READINESS_CHECKS, compileDictionary } from '#gdc';
import { readFolder } from '../support/gdc-dictionaries.js';

const root = process.env.ACCESSION_CONFORMANCE_DIR;
if (!root) throw new Error('Set ACCESSION_CONFORMANCE_DIR to the folder of reference data.');

test.each([
  ['gdc-dictionary', []],
  ['gdc-dictionary-older', []],
  ['gen3-dictionary', ['NO_READ_PAIR_NUMBER', 'CAPTURE_KIT_INADEQUATE', 'DUPLICATE_PLATFORM_UNIT']],
])('every readiness check applies to %s, but for %j', (folder, lacking) => {
  const files = readFolder(join(root, 'gdc', folder, 'schemas'));
  const { dictionary } = compileDictionary({ name: 'real', version: '1.0.0' }, files);
  const idle = READINESS_CHECKS.filter((check) => check.types(dictionary).length === 0);
  expect(idle.map(({ code }) => code)).toEqual(lacking);
});
