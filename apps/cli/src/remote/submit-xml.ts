import { basename } from 'node:path';
import { ApiError } from '#client';
import type { AccessionClient } from '#client';
import { bcrKindOf } from '#gdc';
import type { Envelope } from '#gdc';
import { misuse } from '../failures.js';
import { filePayload } from '../files/input.js';
import { counted } from '../output/text.js';
import type { Session } from '../session.js';
import { gdcPath } from '../transfer/registered-files.js';
import { headOf } from './bcr-files.js';
import type { Job } from './next-steps.js';

const MOST_FAULTS_SHOWN = 30;

/** A file that cannot be read at all gets only a message. */
type Reply = Partial<Envelope> & { success: boolean; message: string };

interface Sent extends Reply {
  file: string;
  kind: string;
}

/** Each file is one transaction, which passes the staging area by. So without --commit it is a dry run. */
export async function submitXml(job: Job, paths: string[]): Promise<void> {
  const { session, flags, options } = job;
  const { project, mode, allowErrors, replaces, report } = flags;
  if (mode === 'replace' || allowErrors || replaces || report || Object.keys(options).length > 0)
    throw misuse('BCR XML is committed whole or not at all. Its flags are --commit and --dry-run.');
  const client = await session.client();
  const root = await gdcPath(client.api, project);
  const isDryRun = !flags.commit || flags.dryRun === true;
  const files = [];
  for (const path of paths) files.push({ path, kind: bcrKindOf(await headOf(path)) });
  // The biospecimen files come first, since they create the cases.
  files.sort((one, other) => one.kind.localeCompare(other.kind));

  const sent: Sent[] = [];
  for (const { path, kind } of files) {
    session.out.progress.show('Submitting', sent.length / files.length);
    const route = `${root}/xml/${kind}/bcr${isDryRun ? '/_dry_run' : ''}`;
    sent.push({ file: basename(path), kind, ...(await replyTo(client, route, path)) });
  }
  if (sent.some(({ success }) => !success)) session.exit = 'data';
  session.out.result({ dry_run: isDryRun, files: sent }, [
    ...sent.flatMap((each) => linesOf(each, isDryRun)),
    ...(isDryRun ? afterDryRun(session, job, sent) : []),
  ]);
}

async function replyTo(client: AccessionClient, route: string, path: string): Promise<Reply> {
  const payload = await filePayload(path, 'application/xml');
  const headers = { 'x-document-name': basename(path).replace(/[^ -~]/g, '_') };
  try {
    const text = await client.text({ method: 'PUT', path: route, headers, payload });
    return JSON.parse(text) as Envelope;
  } catch (error) {
    if (!(error instanceof ApiError) || ![400, 413].includes(error.problem.status)) throw error;
    return { ...error.reply, success: false, message: error.message };
  }
}

function linesOf(sent: Sent, isDryRun: boolean): string[] {
  const { file, entities = [], transactional_errors = [] } = sent;
  const faults = (['errors', 'warnings'] as const).flatMap((kind) =>
    entities.flatMap((entity) =>
      entity[kind].map(({ message }) => `  ${kind.slice(0, -1)} in ${entity.type}: ${message}`),
    ),
  );
  const all = [...transactional_errors.map(({ message }) => `  error: ${message}`), ...faults];
  const unshown = all.length - MOST_FAULTS_SHOWN;
  return [
    `${file}: ${sent.success ? tally(sent, isDryRun) : sent.message}`,
    ...all.slice(0, MOST_FAULTS_SHOWN),
    ...(unshown > 0 ? [`  and ${unshown} more, which --json lists`] : []),
  ];
}

function tally({ entities = [], created_entity_count: created }: Sent, isDryRun: boolean): string {
  return `${counted(entities.length, 'record')} ${isDryRun ? 'valid' : 'committed'}, ${created} of them new.`;
}

function afterDryRun(session: Session, { file, flags }: Job, sent: Sent[]): string[] {
  const isMixed = new Set(sent.map(({ kind }) => kind)).size > 1;
  const needsCases = isMixed && sent.every(({ kind, success }) => success || kind === 'clinical');
  const areValid = sent.every(({ success }) => success);
  if (!areValid && !needsCases) return ['Nothing was committed.'];
  return [
    ...(areValid ? [] : ['A clinical file passes only once its case is committed.']),
    'Nothing was committed, and XML is never staged. To commit:',
    `  ${session.command('submit', file, '--project', flags.project, '--commit')}`,
  ];
}
