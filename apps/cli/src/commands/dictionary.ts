import { InvalidArgumentError } from 'commander';
import type { Command } from 'commander';
import { DIALECTS } from '#contracts';
import {
  importCodeList,
  importCoding,
  importGenes,
  listCodings,
  listDictionaries,
  register,
} from '../remote/dictionaries.js';
import type { GeneFlags, ImportFlags, RegisterFlags } from '../remote/dictionaries.js';
import { showDictionary } from '../remote/show-dictionary.js';
import type { ShowFlags } from '../remote/show-dictionary.js';
import type { Session } from '../session.js';
import { choice, define, pathSegment, projectOption } from './define.js';

export function addDictionaryCommands(program: Command, session: Session): void {
  const group = define(program, 'dictionary', 'List, show, register and extend dictionaries', [
    'dictionary list',
    'dictionary show biobank --type sample',
  ]);

  define(group, 'list', 'List dictionary versions', ['dictionary list']).action(() =>
    listDictionaries(session),
  );

  define(group, 'show', 'Show a dictionary, or save it for validate', [
    'dictionary show genomics --type case',
    'dictionary show --project NORTH-BANK --output north-bank.json',
  ])
    .argument('[dictionary]', 'name or name@version', pathSegment)
    .addOption(projectOption('the one that this project uses'))
    .option('-t, --type <type>', "show this type's properties")
    .option('-o, --output <file>', 'save all of it as JSON')
    .action((name: string | undefined, flags: ShowFlags) => showDictionary(session, name, flags));

  define(group, 'register', 'Register a dictionary version (admin)', [
    'dictionary register schemas/ --name commons --version 1.0.0',
  ])
    .argument('<folder>', 'GDC or Gen3 schemas, or a dictionary.json; or an archive or a JSON file')
    .requiredOption('--name <name>', 'what projects call it')
    .requiredOption('--version <version>', 'such as 1.0.0, and higher than the last')
    .addOption(choice('--dialect <dialect>', 'detected unless given', DIALECTS))
    .action((folder: string, flags: RegisterFlags) => register(session, folder, flags));

  define(group, 'import', 'Import codes into a list, which makes a new version (admin)', [
    'dictionary import biobank disease diseases.csv',
  ])
    .argument('<dictionary>', 'its name', pathSegment)
    .argument('<list>', 'the code list', pathSegment)
    .argument('<file>', 'a table with the columns value and label')
    .addOption(
      choice('--mode <mode>', 'replace removes the codes that the file lacks', [
        'merge',
        'replace',
      ]),
    )
    .option('--encoding <name>', 'such as windows-1252', encodingName)
    .action((dictionary: string, list: string, file: string, flags: ImportFlags) =>
      importCodeList(session, { dictionary, list }, file, flags),
    );

  define(group, 'import-coding', 'Import the official release of a reserved ICD coding (admin)', [
    'dictionary import-coding icd10cm:2024 icd10cm-order-2024.txt',
  ])
    .argument('<name>', 'one of those that `dictionary codings` lists', pathSegment)
    .argument('<file>', 'the file from CMS, or the zip that holds it')
    .action((name: string, file: string) => importCoding(session, name, file));

  define(group, 'import-genes', 'Replace the table of genes that search describes (admin)', [
    'dictionary import-genes genes.tsv.gz',
  ])
    .argument('<file>', 'a table with the columns gene_id and symbol')
    .option('--encoding <name>', 'such as windows-1252', encodingName)
    .option('--delimiter <character>', 'one character, or tab')
    .action((file: string, flags: GeneFlags) => importGenes(session, file, flags));

  define(group, 'codings', 'List the reserved ICD codings', ['dictionary codings']).action(() =>
    listCodings(session),
  );
}

function encodingName(text: string): string {
  if (/^[\w-]+$/.test(text)) return text;
  throw new InvalidArgumentError('It must be a name such as windows-1252.');
}
