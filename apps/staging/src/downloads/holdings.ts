import { uuidArray } from '#formats';
import { isOpenSql } from '#gdc';
import type { Transaction } from '#platform';

/** What one version of a file's record says. */
export interface Description {
  name: string | null;
  state: string | null;
  open: boolean;
}

/** One project's checked bytes for a file id. Ids are unique only within a project. */
export interface Holding {
  id: string;
  project: number;
  type: string;
  size: number;
  md5: string;
  storedAt: Date;
  live: Description | null;
  /** As of the newest release that showed the file. */
  released: Description | null;
}

/** The versions of a record, from the columns that name it. */
export function versionsSql(project: string, type: string, id: string): string {
  return `record_versions WHERE project_id = ${project} AND type = ${type} AND record_id = ${id}`;
}

/** A condition on those: that the version is the one in the record's newest release. */
export function asReleasedSql(project: string, id: string): string {
  return `int4range(valid_from, valid_to) @> (
    SELECT commit FROM public_records AS shown
    JOIN releases ON releases.project_id = shown.project_id AND number = shown.release
    WHERE shown.record_id = ${id} AND shown.project_id = ${project})`;
}

// As search stores it: an empty list is none.
const ACL = `CASE json_typeof(body -> 'acl')
  WHEN 'array' THEN nullif(ARRAY(SELECT json_array_elements_text(body -> 'acl')), '{}')
  WHEN 'string' THEN ARRAY[body ->> 'acl'] END`;

// A version speaks only for the bytes whose checksum it gives.
const described = (condition: string): string => `(
  SELECT json_build_object('name', body ->> 'file_name', 'state', body ->> 'state',
    'open', ${isOpenSql(ACL, "body ->> 'access'")} IS TRUE)
  FROM (
    SELECT properties::json AS body FROM ${versionsSql('file.project_id', 'file.type', 'file.file_id')}
    AND ${condition} LIMIT 1
  ) AS version
  WHERE lower(coalesce(body ->> 'md5sum', file.md5)) = lower(file.md5))`;

const HOLDINGS = `
  SELECT file_id AS id, project_id AS project, type, size::float8, md5, touched_at AS "storedAt",
    ${described('valid_to IS NULL')} AS live,
    ${described(asReleasedSql('file.project_id', 'file.file_id'))} AS released
  FROM unnest($1::uuid[]) AS wanted (id),
    LATERAL (SELECT * FROM data_files WHERE file_id = wanted.id AND status = 'good' OFFSET 0) AS file`;

const CHILD_FILES = `
  SELECT child_id AS id, child_type AS type, wanted.project
  FROM unnest($1::integer[], $2::uuid[]) AS wanted (project, id),
    LATERAL (SELECT * FROM record_links WHERE parent_id = wanted.id AND project_id = wanted.project OFFSET 0) AS edge
  ORDER BY child_id`;

export function holdingsOf(tx: Transaction, ids: string[]): Promise<Holding[]> {
  return tx.rows<Holding>(HOLDINGS, [uuidArray(ids, String)]);
}

/** The live records that link to these files. */
export function childrenOf(
  tx: Transaction,
  files: Pick<Holding, 'id' | 'project'>[],
): Promise<Pick<Holding, 'id' | 'project' | 'type'>[]> {
  return tx.rows(CHILD_FILES, [
    files.map(({ project }) => project),
    uuidArray(files, ({ id }) => id),
  ]);
}
