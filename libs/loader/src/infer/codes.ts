import { candidateOf } from './code-candidates.js';
import type { Candidate } from './code-candidates.js';
import { counted } from './draft.js';
import type { Names } from './names.js';
import { ownersOf } from './people.js';
import type { Owners } from './people.js';
import { itemsOf } from './profile.js';
import type { SourceRow } from './source-table.js';
import type { Table } from './table.js';

/** A dictionary is shown more widely than its data, so a value that fewer hold is never put in it. */
const LEAST_PEOPLE = 5;
/** Of a column's values, for the common ones to be coded although others are rare. */
const LEAST_COMMON_SHARE = 0.8;

const inNaturalOrder = new Intl.Collator('en', { numeric: true }).compare;

interface Holders {
  rows: number;
  /** No more than are needed. */
  people: number[];
}

interface Count extends Candidate {
  holders: Map<string, Holders>;
}

export async function chooseCodes(table: Table, names: Names): Promise<void> {
  for (const { profile, draft } of table.columns) if (profile.hasArray) draft.multi_select = true;
  const counts = table.columns.flatMap((column): Count[] => {
    const candidate = candidateOf(column);
    const none = (value: string): [string, Holders] => [value, { rows: 0, people: [] }];
    return candidate ? [{ ...candidate, holders: new Map(candidate.values.map(none)) }] : [];
  });
  if (counts.length === 0) return;
  const owners = await ownersOf(table);
  await table.source.read((row) => {
    const person = owners.of(row);
    for (const count of counts) addRow(count, row, person);
  });
  for (const count of counts) propose(count, owners, names);
}

function addRow(
  { column, kind, holders }: Count,
  row: SourceRow,
  person: number | undefined,
): void {
  const text = column.textIn(row);
  if (!text) return;
  for (const item of kind === 'stand_ins'
    ? [String(Number(text.replace(',', '.')))]
    : itemsOf(text)) {
    const held = holders.get(item);
    if (!held) continue;
    held.rows++;
    if (person !== undefined && held.people.length < LEAST_PEOPLE && !held.people.includes(person))
      held.people.push(person);
  }
}

function propose({ column, kind, holders }: Count, owners: Owners, names: Names): void {
  const all = [...holders];
  const common = all.filter(([, { people }]) => people.length === LEAST_PEOPLE);
  const rare = all.length - common.length;
  const enough = `${LEAST_PEOPLE} ${owners.column ? `people (by ${owners.column.path})` : 'rows'}`;
  const rareOnes = `fewer than ${enough} hold ${rare} of its ${counted(all.length, 'value')}`;
  const rowsOf = (some: typeof all): number => some.reduce((sum, [, { rows }]) => sum + rows, 0);
  const isMostlyCommon =
    kind === 'categories' && rowsOf(common) >= LEAST_COMMON_SHARE * rowsOf(all);

  if (kind === 'stand_ins') {
    if (common.length === 0) return;
    column.explain(
      `Sparse codes for ${counted(common.length, 'value')} far from the rest, as surveys use for no answer. Write in what they mean.`,
    );
  } else if (rare === 0) {
    const what = kind === 'lists' ? 'Multi-select codes' : 'Codes';
    column.explain(`${what}: each of its ${all.length} values is held by at least ${enough}.`);
  } else if (isMostlyCommon && common.length >= 2) {
    column.explain(`Sparse codes for the common values only, since ${rareOnes}.`);
  } else {
    return column.explain(`No codes, since ${rareOnes}.`);
  }
  const { draft, table } = column;
  const order =
    draft.type === 'string'
      ? inNaturalOrder
      : (a: string, b: string): number => Number(a) - Number(b);
  column.codes = common.map(([value]) => value).sort(order);
  const name = names.mend(`${table.name}_${draft.name}`, 'coding');
  draft.coding = { name, codes: common.length, sparse: kind === 'stand_ins' || rare > 0 };
  if (kind !== 'lists') return;
  draft.multi_select = true;
  if (!column.profile.hasArray && column.codes.every((code) => /^(0|-?[1-9]\d{0,8})$/.test(code)))
    draft.type = 'integer';
}
