import { readFileSync } from 'node:fs';

const swc = { ...JSON.parse(readFileSync('.swcrc', 'utf8')), swcrc: false };

const common = {
  transform: { '\\.ts$': ['@swc/jest', swc] },
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: {
    '^#apps/(\\w+)$': '<rootDir>/apps/$1/src/index.ts',
    '^piscina$': '<rootDir>/test/support/built-threads.ts',
    '^#cluster$': '<rootDir>/tools/cluster/src/index.ts',
    '^#(biobank|client|contracts|dictionary|filters|formats|gdc|loader|platform|rules|sheets|tables|timelines)$':
      '<rootDir>/libs/$1/src/index.ts',
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
  roots: ['<rootDir>/apps', '<rootDir>/libs', '<rootDir>/test'],
  setupFiles: ['<rootDir>/test/support/seed.ts'],
};

/** The one end-to-end suite, against a site that is started as its npm script starts it. */
const endToEnd = (way) => ({
  ...common,
  displayName: way,
  testMatch: ['<rootDir>/test/e2e/**/*.spec.ts'],
  globals: { wayToRun: way },
  globalSetup: '<rootDir>/test/support/start-shared-site.mjs',
  globalTeardown: '<rootDir>/test/support/stop-shared-site.mjs',
});

export default {
  testTimeout: 180_000,
  maxWorkers: 2,
  projects: [
    { ...common, displayName: 'unit', testMatch: ['<rootDir>/{apps,libs}/**/*.spec.ts'] },
    {
      ...common,
      displayName: 'pipeline',
      testMatch: ['<rootDir>/test/{faults,site}/*.spec.ts'],
    },
    {
      ...common,
      displayName: 'conformance',
      testMatch: ['<rootDir>/test/conformance/**/*.spec.ts'],
    },
    { ...common, displayName: 'crashes', testMatch: ['<rootDir>/test/faults/crashes/*.spec.ts'] },
    { ...common, displayName: 'chart', testMatch: ['<rootDir>/test/chart/**/*.spec.ts'] },
    { ...common, displayName: 'cluster', testMatch: ['<rootDir>/test/cluster/**/*.spec.ts'] },
    endToEnd('embedded'),
    endToEnd('kafka'),
  ],
};
