import type { Command } from 'commander';
import { allItems, dataOf } from '#client';
import { filePayload, inputAt } from '../files/input.js';
import { columns, counted } from '../output/text.js';
import type { Session } from '../session.js';
import { define } from './define.js';

const KITS = '/api/v1/capture-kits';

interface RegisterFlags {
  name: string;
  genomeBuild: string;
}

export function addKitCommands(program: Command, session: Session): void {
  const example = 'kit register targets.bed --name "North exome v2" --genome-build GRCh38';
  const group = define(program, 'kit', 'List and register capture kits', [example, 'kit list']);
  define(group, 'register', 'Register a capture kit with its target regions (admin)', [example])
    .argument('<file>', 'a BED file, which may be gzipped')
    .requiredOption('--name <name>', 'what read groups give as their target_capture_kit')
    .requiredOption('--genome-build <build>', 'hg18, hg19 or GRCh38')
    .action((file: string, flags: RegisterFlags) => register(session, file, flags));
  define(group, 'list', 'List capture kits', ['kit list']).action(() => list(session));
}

async function register(session: Session, file: string, flags: RegisterFlags): Promise<void> {
  const payload = await filePayload((await inputAt(session, file)).path);
  const client = await session.client();
  const params = { query: { name: flags.name, genome_build: flags.genomeBuild } };
  const kit = await dataOf(client.api.POST(KITS, { params, ...client.sending(payload) }));
  const extent = `${counted(kit.bases, 'base')} in ${counted(kit.regions, 'region')}`;
  session.out.result(kit, [`Registered ${kit.name}: ${extent} of ${kit.genome_build}.`]);
}

async function list(session: Session): Promise<void> {
  const { api } = await session.client();
  const items = await allItems((query) => api.GET(KITS, { params: { query } }));
  const rows = items.map((kit) => [kit.name, kit.genome_build, kit.regions, kit.bases]);
  session.out.result({ items }, columns([['NAME', 'BUILD', 'REGIONS', 'BASES'], ...rows]));
}
