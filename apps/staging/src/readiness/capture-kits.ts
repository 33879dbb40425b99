import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { createGunzip, gunzip, gzip } from 'node:zlib';
import { Injectable } from '@nestjs/common';
import { Refusal, invalidInput, notFound } from '#contracts';
import { toUtf8 } from '#formats';
import { GENOME_BUILDS, checkBedFile, genomeBuildNamed, isPlaceholder } from '#gdc';
import { Actions, Database } from '#platform';
import type { Actor, Transaction } from '#platform';
import { quote } from '#rules';
import { StagingSettings } from '../staging-settings.js';
import type { CaptureKitView, RegisterKitQuery } from './capture-kit.dto.js';

const VIEW = 'id, name, genome_build, regions, bases::float8, md5sum, registered_at';

const ADD = `
  INSERT INTO capture_kits (name, genome_build, regions, bases, md5sum, bed)
  VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO NOTHING RETURNING ${VIEW}`;

export async function kitNames(tx: Transaction): Promise<Set<string>> {
  const rows = await tx.rows<{ name: string }>('SELECT name FROM capture_kits ORDER BY id');
  return new Set(rows.map(({ name }) => name));
}

export function isGzip(bytes: Buffer): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** Kits belong to the instance. One never changes, since released read groups name it. */
@Injectable()
export class CaptureKits {
  constructor(
    private readonly database: Database,
    private readonly actions: Actions,
    private readonly settings: StagingSettings,
  ) {}

  list(): Promise<CaptureKitView[]> {
    return this.database.acrossProjects((tx) =>
      tx.rows<CaptureKitView>(`SELECT ${VIEW} FROM capture_kits ORDER BY id`),
    );
  }

  async bed(id: number): Promise<Readable> {
    const [kit] = await this.database.acrossProjects((tx) =>
      tx.rows<{ bed: Buffer }>('SELECT bed FROM capture_kits WHERE id = $1', [id]),
    );
    if (!kit) throw notFound(`capture kit ${id}`);
    return Readable.from([kit.bed]).pipe(createGunzip());
  }

  /** `body` is gzip, or else UTF-8. */
  async register(actor: Actor, query: RegisterKitQuery, body: Buffer): Promise<CaptureKitView> {
    const { name, genome_build } = query;
    if (isPlaceholder(name)) refuse('name', `${quote(name)} is how a read group names no kit.`);
    const build =
      genomeBuildNamed(genome_build) ??
      refuse('genome_build', `${quote(genome_build)} is none of ${GENOME_BUILDS.join(', ')}.`);
    const bed = isGzip(body) ? toUtf8(await this.unpack(body)) : body;
    const { regions, bases } = await checkBedFile(bed.toString(), build);
    const md5 = createHash('md5').update(bed).digest('hex');
    const values = [name, build, regions, bases, md5, await promisify(gzip)(bed)];

    const add = async (tx: Transaction): Promise<CaptureKitView> => {
      const [kit] = await tx.rows<CaptureKitView>(ADD, values);
      if (kit) return kit;
      const message = `There is a kit ${quote(name)}. A kit never changes, so give a changed one a name of its own.`;
      throw new Refusal('conflict', 'kit_exists', message);
    };
    return this.database.acrossProjects((tx) =>
      this.actions.perform(
        tx,
        actor,
        () => add(tx),
        ({ id }) => ({ action: 'capture_kit.registered', details: { id, name, build, regions } }),
      ),
    );
  }

  private unpack(body: Buffer): Promise<Buffer> {
    const limit = this.settings.maxBodyBytes;
    return promisify(gunzip)(body, { maxOutputLength: limit }).catch((error) => {
      if (!(error instanceof RangeError)) refuse('body', 'Its gzip data is damaged or cut short.');
      const message = `Unpacked, the BED file is larger than the limit of ${limit} bytes.`;
      throw new Refusal('too_large', 'body_too_large', message);
    });
  }
}

function refuse(at: string, message: string): never {
  throw invalidInput(at === 'body' ? 'invalid_bed' : 'invalid_request', [{ at, message }]);
}
