import { InvalidArgumentError, Option } from 'commander';
import type { Command } from 'commander';
import type { Session } from '../session.js';
import { checksums } from '../transfer/checksums.js';
import type { DownloadFlags } from '../transfer/download.js';
import { SMALLEST_PART_MIB } from '../transfer/parts.js';
import type { UploadFlags } from '../transfer/upload.js';
import { define, projectOption, wholeNumber } from './define.js';

const LARGEST_PART_MIB = 5120;
const MOST_CONNECTIONS = 16;

export function addTransferCommands(program: Command, session: Session): void {
  define(program, 'checksums', 'Print the file_name, file_size and md5sum that register a file', [
    'checksums reads/',
    'checksums tumor.bam normal.bam --output files.tsv',
  ])
    .argument('<path...>', 'files, or folders of them')
    .option('-o, --output <file>', 'a .tsv or a .csv; default: standard output')
    .action((paths: string[], { output }: { output?: string }) =>
      checksums(session, paths, output),
    );

  define(program, 'upload', 'Send the bytes of registered data files, or go on sending them', [
    'upload reads/ --project NORTH-SEQ',
    'upload tumor.bam --project NORTH-SEQ --dry-run',
    'upload --manifest submission_manifest.yaml',
  ])
    .argument('[path...]', 'files, or folders of them, matched to records by file_name')
    .addOption(projectOption())
    .option('-m, --manifest <file>', "the GDC's upload manifest: send the files that it lists")
    .option('--dry-run', 'compare sizes and checksums with the records, and send nothing')
    .addOption(
      new Option('--part-size <MiB>', 'a larger file is sent in parts of this size')
        .argParser(between(SMALLEST_PART_MIB, LARGEST_PART_MIB))
        .default(64),
    )
    .addOption(parallelOption())
    .action(async (paths: string[], flags: UploadFlags) => {
      const { upload } = await import('../transfer/upload.js');
      await upload(session, paths, flags);
    });

  define(program, 'download', 'Fetch data files and verify them, or go on fetching them', [
    'download --project NORTH-SEQ --output reads/',
    'download --manifest gdc_manifest.txt --url https://accession.example.org',
    'download 0b6f5c1e-8a43-4d0c-9f5e-2f1f6f6d7a10',
  ])
    .argument('[id...]', 'the ids of files')
    .option('-m, --manifest <file>', 'a table with an id column, or a list of ids')
    .addOption(
      projectOption('the project of those files; alone, all of its files that you may have'),
    )
    .option('--url <address>', 'the site; open files need no credentials')
    .option('-o, --output <folder>', 'where to put them', '.')
    .option('--by-id', 'put each in a folder named by its id, as gdc-client does')
    .option('--force', 'replace a different file of the same name')
    .addOption(parallelOption())
    .action(async (ids: string[], flags: DownloadFlags) => {
      const { download } = await import('../transfer/download.js');
      await download(session, ids, flags);
    });
}

function parallelOption(): Option {
  return new Option('--parallel <count>', 'connections at a time')
    .argParser(between(1, MOST_CONNECTIONS))
    .default(4);
}

function between(least: number, most: number): (text: string) => number {
  return (text) => {
    const number = wholeNumber(text);
    if (number >= least && number <= most) return number;
    throw new InvalidArgumentError(`It must be from ${least} to ${most}.`);
  };
}
