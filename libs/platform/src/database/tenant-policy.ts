export const PROJECT_SETTING = 'accession.project';
export const EVERY_PROJECT = '*';

/**
 * SQL that puts a table with a `project_id` under row-level security. It is forced, so it binds
 * the table's owner too, and a transaction that names no project sees no rows.
 */
export function tenantPolicy(table: string): string {
  const scope = `current_setting('${PROJECT_SETTING}', true)`;
  return `
    ALTER TABLE ${table} ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
    CREATE POLICY tenant ON ${table} USING (
      project_id = (SELECT nullif(nullif(${scope}, ''), '${EVERY_PROJECT}')::integer)
      OR (SELECT ${scope} = '${EVERY_PROJECT}')
    );`;
}
