import type { Fault, LedgerFinding } from '#contracts';
import type { Dictionary } from '#dictionary';
import type { ProjectTransaction } from '#platform';
import { linkFieldsOf, orphanFault, quote, repeatFault, shown, uniqueFieldsOf } from '#rules';
import type { LinkField, UniqueField } from '#rules';
import type { NewCommit, TypeChanges } from '../commits/next-commit.js';
import { MOST_LEDGER_FINDINGS } from './atomic-request.js';

interface MadeCommit {
  commit: NewCommit;
  changes: TypeChanges[];
}

interface Offender {
  submission: number;
  position: number;
  is_new: boolean;
  value: string;
}

// $1 is the project, $2 the commit, $3 the type and $4 the field.
const LIVE = 'FROM record_versions WHERE project_id = $1 AND valid_to IS NULL';
// Both pick the commit's records of a type: one reads all of the commit, the other all of the type.
const THROUGH_COMMIT = 'AND valid_from = $2 AND valid_from > 0';
const THROUGH_TYPE = 'AND valid_from + 0 = $2';
const VALUES = `SELECT record_id, submission, position, valid_from = $2 AS is_new,
  properties::json ->> $4 AS value ${LIVE} AND type = $3`;

/** The same as `derivedId` gives for a record of the type $5 with the key `value`. */
const ID_OF_KEY = `(
  SELECT encode(set_byte(set_byte(digest, 6, get_byte(digest, 6) & 15 | 128), 8, get_byte(digest, 8) & 63 | 128), 'hex')::uuid
  FROM substr(sha256(convert_to($1::integer::text, 'UTF8') || '\\x00'::bytea || convert_to($5, 'UTF8')
    || '\\x00'::bytea || convert_to(value, 'UTF8') || '\\x00'::bytea), 1, 16) AS digest)`;

// Looking each parent up is cheaper than reading them all, while the children are this much fewer.
const LOOK_UP_BELOW_SHARE = 0.2;

/** Finds what is wrong across a dataset's records, once a commit's versions are written. */
export async function checkDataset(
  tx: ProjectTransaction,
  dictionary: Dictionary,
  { commit, changes }: MadeCommit,
  onlyAdds: boolean,
): Promise<LedgerFinding[]> {
  const findings: LedgerFinding[] = [];
  const count = (type: string, ...kinds: ('created' | 'updated' | 'deleted')[]): number =>
    changes
      .filter((each) => each.type === type)
      .reduce((sum, each) => kinds.reduce((all, kind) => all + each[kind], sum), 0);
  const ofCommit = (type: string): string =>
    commit.totals[type]! < commit.created + commit.updated ? THROUGH_TYPE : THROUGH_COMMIT;
  const report = async (
    type: string,
    [sql, ...parameters]: string[],
    faultOf: (offender: Offender) => Fault,
  ): Promise<void> => {
    const offenders = await tx.rows<Offender>(
      `${sql} ORDER BY is_new DESC, submission, position LIMIT ${MOST_LEDGER_FINDINGS + 1 - findings.length}`,
      [tx.projectId, commit.number, type, ...parameters],
    );
    for (const offender of offenders) {
      const { submission, position, is_new: isNew } = offender;
      const place = isNew ? { submission, position } : { submission: commit.submissions[0]![0] };
      findings.push({ ...faultOf(offender), type, ...place });
    }
  };

  for (const [type, { key }] of onlyAdds ? Object.entries(dictionary.types) : [])
    if (count(type, 'updated') > 0)
      await report(type, changedRecords(key[0]!, ofCommit(type)), ({ value }) =>
        existsFault(type, key[0]!, value),
      );

  for (const unique of uniqueFieldsOf(dictionary))
    if (count(unique.type, 'created', 'updated') > 0)
      await report(unique.type, repeats(unique), ({ value }) =>
        repeatFault(unique, value, `another ${unique.type}`),
      );

  for (const link of linkFieldsOf(dictionary)) {
    const { type, property } = link.to;
    const toKey = dictionary.types[type]!.key[0] === property;
    const losesParents = count(type, 'deleted') + (toKey ? 0 : count(type, 'updated')) > 0;
    const children = count(link.type, 'created', 'updated');
    if (!losesParents && children === 0) continue;
    const looksUp =
      toKey && !losesParents && children < (commit.totals[type] ?? 0) * LOOK_UP_BELOW_SHARE;
    const among = losesParents ? '' : ofCommit(link.type);
    const query = looksUp ? orphansByLookUp(link, among) : orphansByScan(link, among);
    await report(link.type, query, ({ value, is_new: isNew }) =>
      isNew ? orphanFault(link, value) : strandedFault(link, value),
    );
  }
  return findings;
}

/** An append that repeats rows with keys most likely repeats those with none, and they are added. */
export function likelyRepeats(
  { types }: Dictionary,
  { commit, changes }: MadeCommit,
): LedgerFinding[] {
  if (commit.unchanged === 0) return [];
  const keyless = changes.filter(
    ({ type, created }) => created > 0 && types[type]!.key.length === 0,
  );
  return [...new Set(keyless.map(({ type }) => type))].map((type) => ({
    submission: commit.submissions[0]![0],
    code: 'may_be_repeated',
    severity: 'warning',
    type,
    message: `Some rows of the set were in the dataset already. A ${type} has no key, so all of its rows are added, and may then be there twice. To load a whole set again, overwrite.`,
  }));
}

// Each form leaves the planner one way to join. Its statistics know nothing of this commit.
function changedRecords(key: string, among: string): string[] {
  // With a bare valid_to, it would read all that the commit closed again for each record.
  const sql = `SELECT added.* FROM (${VALUES} ${among} OFFSET 0) AS added, LATERAL (
    SELECT FROM record_versions
    WHERE project_id = $1 AND type = $3 AND record_id = added.record_id AND valid_to + 0 = $2 LIMIT 1) AS closed`;
  return [sql, key];
}

function repeats({ field }: UniqueField): string[] {
  const sql = `SELECT * FROM (
      SELECT *, row_number() OVER (PARTITION BY value COLLATE "C" ORDER BY is_new, submission, position) AS place
      FROM (${VALUES} OFFSET 0) AS held WHERE value IS NOT NULL
    ) AS ranked WHERE place > 1`;
  return [sql, field];
}

function orphansByLookUp({ field, to }: LinkField, among: string): string[] {
  const sql = `SELECT * FROM (SELECT *, ${ID_OF_KEY} AS parent FROM (${VALUES} ${among} OFFSET 0) AS named OFFSET 0) AS child
    WHERE value IS NOT NULL AND NOT EXISTS (SELECT ${LIVE} AND type = $5 AND record_id = child.parent OFFSET 0)`;
  return [sql, field, to.type];
}

function orphansByScan({ field, to }: LinkField, among: string): string[] {
  const sql = `SELECT * FROM (
      SELECT child.*, parent.value AS found
      FROM (${VALUES} ${among} OFFSET 0) AS child
      FULL JOIN (SELECT properties::json ->> $6 AS value ${LIVE} AND type = $5 OFFSET 0) AS parent USING (value)
      OFFSET 0
    ) AS joined WHERE value IS NOT NULL AND found IS NULL`;
  return [sql, field, to.type, to.property];
}

function existsFault(type: string, field: string, value: string): Fault {
  const message = `The dataset already has a ${type} with ${field} ${quote(value)}, and other values. An append only adds: to change it, overwrite the dataset or submit the row.`;
  return { code: 'already_exists', severity: 'error', field, value: shown(value), message };
}

function strandedFault({ type, field, to }: LinkField, value: string): Fault {
  const message = `A committed ${type} has ${field} ${quote(value)}, and would be an orphan without that ${to.type}.`;
  return { code: 'orphan', severity: 'error', field, value: shown(value), message };
}
