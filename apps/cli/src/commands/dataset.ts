import type { Command } from 'commander';
import { dataOf } from '#client';
import { LOAD_MODES } from '#contracts';
import type { InferFlags } from '../offline/infer.js';
import { columns } from '../output/text.js';
import { loadDataset } from '../remote/load-dataset.js';
import type { LoadFlags } from '../remote/load-dataset.js';
import type { Session } from '../session.js';
import { choice, define, requiredProject } from './define.js';
import { keyOption, reportOption } from './files.js';
import { readOptionsOf, withReadFlags } from './read-flags.js';

export function addDatasetCommands(program: Command, session: Session): void {
  const group = define(program, 'dataset', 'Draft, load and show Data Model Loader file sets', [
    'dataset infer cohort/',
    'dataset load cohort/ --project NORTH-COHORT',
  ]);

  const inferring = define(group, 'infer', 'Draft a data dictionary and codings, with no server', [
    'dataset infer cohort/',
    'dataset infer cohort/ --missing NA --output draft/',
  ])
    .argument('<folder>', 'plain tables, one for each entity')
    .option('-o, --output <folder>', 'where to write the draft (default: beside the tables)')
    .option('--force', 'overwrite an earlier data dictionary, codings and entity file');
  withReadFlags(inferring).action(async (folder: string, flags: InferFlags) => {
    const { infer } = await import('../offline/infer.js');
    await infer(session, folder, flags, readOptionsOf(flags));
  });

  const loading = define(group, 'load', 'Load a file set, whole or not at all', [
    'dataset load cohort/ --project NORTH-COHORT',
    'dataset load cohort.zip --project NORTH-COHORT --mode overwrite --dry-run',
  ])
    .argument('<folder>', 'or a zip or a workbook')
    .addOption(requiredProject())
    .addOption(choice('--mode <mode>', 'what to do with the dataset', LOAD_MODES).default('create'))
    .option('--dry-run', 'check it on the server, and load nothing')
    .addOption(reportOption())
    .addOption(keyOption());
  withReadFlags(loading).action((folder: string, flags: LoadFlags) =>
    loadDataset(session, folder, flags, readOptionsOf(flags)),
  );

  define(group, 'show', "Show a dataset's entities", ['dataset show --project NORTH-COHORT'])
    .addOption(requiredProject())
    .action(({ project }: { project: string }) => show(session, project));
}

async function show(session: Session, project: string): Promise<void> {
  const { api } = await session.client();
  const params = { path: { project } };
  const dataset = await dataOf(api.GET('/api/v1/projects/{project}/dataset', { params }));
  const rows = dataset.entities.map(({ name, records, fields, key, links }) => [
    name === dataset.main_entity ? `${name} (main)` : name,
    records.toLocaleString('en'),
    fields,
    key ?? '',
    links.map(({ referenced_entity }) => referenced_entity).join(', '),
  ]);
  session.out.result(
    dataset,
    columns([['ENTITY', 'RECORDS', 'FIELDS', 'KEY', 'LINKS TO'], ...rows]),
  );
}
