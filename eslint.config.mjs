import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const frameworks = ['@nestjs/*', 'fastify', 'kafkajs', 'typeorm', 'pg', 'pg-*'];
const layers = [
  {
    sourceTag: 'layer:core',
    onlyDependOnLibsWithTags: ['layer:core'],
    bannedExternalImports: frameworks,
  },
  {
    sourceTag: 'layer:model',
    onlyDependOnLibsWithTags: ['layer:core'],
    bannedExternalImports: frameworks,
  },
  { sourceTag: 'layer:platform', onlyDependOnLibsWithTags: ['layer:core'] },
  ...['service', 'launcher', 'tool'].map((layer) => ({
    sourceTag: `layer:${layer}`,
    onlyDependOnLibsWithTags: ['layer:core', 'layer:model', 'layer:platform'],
  })),
];
const boundaries = (allow) => ({
  '@nx/enforce-module-boundaries': ['error', { allow, depConstraints: layers }],
});

export default defineConfig(
  { ignores: ['dist', 'coverage', '.nx', '.accession*'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.jest } }, plugins: { '@nx': nx } },
  {
    files: ['**/src/**/*.ts'],
    ignores: ['**/*.spec.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': 'error',
      ...boundaries([]),
    },
  },
  {
    // These start the services or migrate their databases, so they alone may import them.
    files: [
      'apps/{backup,launcher}/src/**/*.ts',
      'apps/cli/src/commands/serve.ts',
      'tools/*/src/**/*.ts',
      'test/bench/src/**/*.ts',
    ],
    rules: boundaries(['#apps/*', '#cluster']),
  },
  {
    // The pipeline is driven by the dictionary: only these places know the biobank model.
    files: ['apps/*/src/**/*.ts'],
    ignores: [
      'apps/cli/src/offline/local-dictionary.ts',
      'apps/intake/src/api/directory/**',
      'apps/search/src/collections/**',
      'apps/staging/src/dictionaries/bundled-dictionaries.ts',
      'apps/validation/src/rule-packs.ts',
      'apps/launcher/src/demo/**',
    ],
    rules: { 'no-restricted-imports': ['error', '#biobank'] },
  },
  {
    // Tests read untyped JSON replies.
    files: ['**/*.spec.ts', 'test/**/*.ts'],
    ignores: ['test/bench/**'],
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
);
