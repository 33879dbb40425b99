import { Injectable } from '@nestjs/common';
import { uuidArray } from '#formats';
import { Database } from '#platform';
import { nameOf } from './downloads.service.js';
import { FileFinder, allFound, onlyFound } from './file-finder.js';
import type { Caller, FoundFile } from './file-finder.js';
import { versionsSql } from './holdings.js';

interface Version {
  file: FoundFile;
  /** The first is 1. */
  number: number;
  /** Those that show it, oldest first. */
  releases: { name: string; date: string }[];
}

// Commits only rise along a line of versions, which ends it even if an id was used again.
const LINES = `
  SELECT ARRAY(
    WITH RECURSIVE earlier (id, commit) AS (
      SELECT wanted.id, 2147483647 UNION ALL
      SELECT file_id, step.commit FROM earlier JOIN file_versions AS step
        ON successor_id = earlier.id AND project_id = wanted.project AND step.commit < earlier.commit
    ), later (id, commit) AS (
      SELECT wanted.id, 0 UNION ALL
      SELECT successor_id, step.commit FROM later JOIN file_versions AS step
        ON file_id = later.id AND project_id = wanted.project AND step.commit > later.commit
    )
    SELECT id FROM (SELECT 0 AS half, * FROM earlier UNION ALL SELECT 1, * FROM later WHERE commit > 0) AS line
    ORDER BY half, commit
  ) AS ids
  FROM unnest($1::integer[], $2::uuid[]) WITH ORDINALITY AS wanted (project, id, place) ORDER BY place`;

const RELEASES = `
  SELECT ARRAY(
    SELECT json_build_object('name', name, 'date', (released_at AT TIME ZONE 'UTC')::date) FROM releases
    WHERE project_id = wanted.project AND EXISTS (
      SELECT FROM ${versionsSql('wanted.project', 'wanted.type', 'wanted.id')}
      AND int4range(valid_from, valid_to) @> releases.commit)
    ORDER BY number
  ) AS releases
  FROM unnest($1::integer[], $2::uuid[], $3::text[]) WITH ORDINALITY AS wanted (project, id, type, place)
  ORDER BY place`;

function keysOf(files: FoundFile[]): [number[], Uint8Array] {
  return [files.map(({ held }) => held.project), uuidArray(files, ({ held }) => held.id)];
}

function described({ file, number }: Version, prefix = ''): object {
  const { id, md5, size } = file.held;
  const values = {
    id,
    filename: nameOf(file),
    version: String(number),
    md5,
    size,
    state: file.version.state,
  };
  return Object.fromEntries(Object.entries(values).map(([key, value]) => [prefix + key, value]));
}

/** A file that replaces a submitted one has a new id, and is its next version. */
@Injectable()
export class FileVersions {
  constructor(
    private readonly database: Database,
    private readonly finder: FileFinder,
  ) {}

  /**
   * Leaves out what the caller cannot see, unless it is to `echo` those ids: gdc-client sends no
   * token here, and skips without a word every id that the reply lacks.
   */
  async latest(caller: Caller, ids: string[], echo: boolean): Promise<object[]> {
    const files = onlyFound((await this.finder.files(caller, ids)).values());
    const lines = await this.linesOf(caller, files);
    return ids.flatMap((id): object | object[] => {
      const line = lines.get(id) ?? [];
      const [asked, latest] = [line.find(({ file }) => file.held.id === id), line.at(-1)];
      if (!asked || !latest) return echo ? [{ id, latest_id: id }] : [];
      return {
        ...described(asked),
        release: asked.releases[0]?.name ?? null,
        ...described(latest, 'latest_'),
        latest_release: latest.releases.map(({ name }) => name),
      };
    });
  }

  /** The released versions, oldest first. */
  async history(caller: Caller, id: string): Promise<object[]> {
    const files = allFound((await this.finder.files(caller, [id])).values());
    const line = (await this.linesOf(caller, files)).get(id) ?? [];
    const released = line.filter(({ releases }) => releases.length > 0);
    return released.map(({ file, number, releases: [first] }, at) => ({
      uuid: file.held.id,
      version: String(number),
      file_change: at < released.length - 1 ? 'superseded' : 'released',
      release_date: first?.date,
      data_release: first?.name,
    }));
  }

  /** By each file's id, those of its versions that the caller can see, oldest first. */
  private async linesOf(caller: Caller, files: FoundFile[]): Promise<Map<string, Version[]>> {
    await this.finder.noteReads(caller, files);
    const lines = await this.database.acrossProjects((tx) =>
      tx.rows<{ ids: string[] }>(LINES, keysOf(files)),
    );
    const others = files.flatMap(({ held }, at) =>
      lines[at]!.ids.filter((id) => id !== held.id).map((id) => ({ id, project: held.project })),
    );
    const all = [...files, ...(await this.finder.filesWithin(caller, others))];
    const shown = await this.database.acrossProjects((tx) =>
      tx.rows<Pick<Version, 'releases'>>(RELEASES, [
        ...keysOf(all),
        all.map(({ held }) => held.type),
      ]),
    );
    const known = new Map(
      all.map((file, at) => [`${file.held.project} ${file.held.id}`, { file, ...shown[at]! }]),
    );
    return new Map(
      files.map(({ held }, at) => [
        held.id,
        lines[at]!.ids.flatMap((id, place) => {
          const version = known.get(`${held.project} ${id}`);
          return version ? [{ ...version, number: place + 1 }] : [];
        }),
      ]),
    );
  }
}
