import { resolve } from 'node:path';
import type { Command } from 'commander';
import type { Session } from '../session.js';
import { define, wholeNumber } from './define.js';

interface ServeFlags {
  port?: number;
  host?: string;
  dataDir?: string;
  demo: boolean;
}

export function addServeCommand(program: Command, session: Session): void {
  define(program, 'serve', 'Run a site on this machine, until Ctrl-C', [
    'serve',
    'serve --port 9000 --data-dir /srv/accession --no-demo',
  ])
    .option('--port <port>', 'default: ACCESSION_PORT, or 8080', wholeNumber)
    .option('--host <host>', 'default: ACCESSION_HOST, or 127.0.0.1')
    .option('--data-dir <folder>', 'default: ACCESSION_DATA_DIR, or .accession')
    .option('--no-demo', 'load no demo data on the first start')
    .action((flags: ServeFlags) => serve(session, flags));
}

async function serve(session: Session, { port, host, dataDir, demo }: ServeFlags): Promise<void> {
  const { env, siteRoot } = session.around;
  const settings = {
    ...env,
    ...(port !== undefined && { ACCESSION_PORT: String(port) }),
    ...(host && { ACCESSION_HOST: host }),
    ...(!demo && { ACCESSION_DEMO: 'false' }),
    ACCESSION_DATA_DIR: dataDir
      ? session.path(dataDir)
      : resolve(siteRoot, env.ACCESSION_DATA_DIR || '.accession'),
  };
  const { runSite, startEmbedded } = await import('#apps/launcher');
  if (!session.out.isJson) return runSite(settings, startEmbedded);
  const start: typeof startEmbedded = async () => {
    const site = await startEmbedded(settings);
    session.out.result({ url: site.admin.url, credentials: site.folder.pathOf('admin.json') }, []);
    return site;
  };
  return runSite(settings, start, (text) => session.out.note(...text.split('\n')));
}
