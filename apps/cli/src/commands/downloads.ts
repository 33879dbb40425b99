import type { Command } from 'commander';
import type { Download } from '#client';
import { misuse } from '../failures.js';
import { deliver } from '../files/deliver.js';
import type { Delivery } from '../files/deliver.js';
import { formatOf, targetAt } from '../files/target.js';
import type { Target } from '../files/target.js';
import { watched } from '../remote/report.js';
import type { Session } from '../session.js';
import { choice, define, projectOption, repeated, requiredProject, wholeNumber } from './define.js';

const TEMPLATE_FORMATS = ['xlsx', 'csv', 'tsv'] as const;
const EXPORT_FORMATS = ['csv', 'tsv', 'jsonl', 'xlsx', 'loader'] as const;

interface TemplateFlags {
  project?: string;
  dictionary?: string;
  type?: string[];
  format?: (typeof TEMPLATE_FORMATS)[number];
  output?: string;
  force?: boolean;
}

interface ExportFlags {
  project: string;
  type?: string[];
  format?: (typeof EXPORT_FORMATS)[number];
  asOf?: number;
  output?: string;
}

const TYPES = ['-t, --type <type>', 'only this type (repeatable)', repeated] as const;
const OUTPUT = ['-o, --output <file>', 'default: standard output'] as const;

export function addDownloadCommands(program: Command, session: Session): void {
  define(program, 'template', 'Write empty tables to fill in, with drop-down lists in xlsx', [
    'template --project NORTH-BANK --output samples.xlsx',
    'template --dictionary biobank --type sample --format csv',
  ])
    .addOption(projectOption("use this project's dictionary").conflicts('dictionary'))
    .option('-d, --dictionary <name-or-path>', 'a bundled one or a path needs no server')
    .option(...TYPES)
    .addOption(
      choice('--format <format>', "default: the file's extension, or xlsx", TEMPLATE_FORMATS),
    )
    .option(...OUTPUT)
    .option('--force', 'overwrite the file')
    .action((flags: TemplateFlags) => template(session, flags));

  define(program, 'export', 'Write committed records, as a file that can be submitted again', [
    'export --project NORTH-BANK --output bank.xlsx',
    'export --project NORTH-BANK --type sample --as-of 3 > samples.csv',
    'export --project NORTH-COHORT --format loader --output cohort.zip',
  ])
    .addOption(requiredProject())
    .option(...TYPES)
    .addOption(choice('--format <format>', "default: the file's extension, or csv", EXPORT_FORMATS))
    .option('--as-of <commit>', 'as this commit left them', wholeNumber)
    .option(...OUTPUT)
    .action((flags: ExportFlags) => exportRecords(session, flags));
}

async function template(session: Session, flags: TemplateFlags): Promise<void> {
  const { project, dictionary, output, force } = flags;
  const format = flags.format ?? formatOf(output, TEMPLATE_FORMATS) ?? 'xlsx';
  const ifExists = force ? undefined : 'It may have been filled in. Add --force to overwrite it.';
  const target = await outputAt(session, output, ifExists);
  if (!project && !dictionary) throw misuse('Give --project or --dictionary.');
  const query = { format, type: flags.type?.join(',') };
  if (dictionary) {
    const { localTemplate } = await import('../offline/local-template.js');
    const local = await localTemplate(session, dictionary, format, query.type?.split(','));
    if (local) return deliver(session, target, local);
  }
  const client = await session.client();
  const file = await client.download((how) =>
    project
      ? client.api.GET('/api/v1/projects/{project}/template', {
          params: { path: { project }, query },
          ...how,
        })
      : client.api.GET('/api/v1/dictionaries/{dictionary}/template', {
          params: { path: { dictionary: dictionary! }, query },
          ...how,
        }),
  );
  await deliver(session, target, deliveryOf(session, file));
}

async function exportRecords(session: Session, flags: ExportFlags): Promise<void> {
  const { project, output } = flags;
  const target = await outputAt(session, output);
  const format = flags.format ?? formatOf(output, EXPORT_FORMATS) ?? 'csv';
  const params = {
    path: { project },
    query: { format, type: flags.type?.join(','), as_of: flags.asOf },
  };
  const client = await session.client();
  const file = await client.download((how) =>
    client.api.GET('/api/v1/projects/{project}/export', { params, ...how }),
  );
  await deliver(session, target, deliveryOf(session, file));
}

async function outputAt(
  session: Session,
  output = '-',
  ifExists?: string,
): Promise<Target | undefined> {
  if (output !== '-') return targetAt(session, output, { ifExists });
  session.out.reserveStdout();
  return undefined;
}

function deliveryOf(session: Session, file: Download): Delivery {
  const isPacked = /zip|spreadsheetml/.test(file.mediaType);
  return { isPacked, content: watched(session, file), cancel: () => file.cancel() };
}
