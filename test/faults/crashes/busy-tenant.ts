import { ok } from '../../support/client.js';
import { HANG_SECONDS } from './patient-client.js';
import type { PatientClient } from './patient-client.js';
import type { Random } from './random.js';

/** A sample's age by its barcode. An operation's null is a delete. */
type State = Map<number, number>;
type Operation = [barcode: number, age: number | null];

const BARCODES = 4000;
const INVALID_AGE = -1;

export const donorOf = (barcode) => Math.floor(barcode / 3);

function wire([barcode, age]: Operation) {
  const key = { individual_reference_id: `D${donorOf(barcode)}`, barcode: String(barcode) };
  if (age === null) return { op: 'delete', type: 'sample', properties: key };
  const fixed = { date_created: '2020-03-01', material_type: 'DNA', storage_temperature: 'Other' };
  const ageAtDonation = age === INVALID_AGE ? 'not a number' : age;
  return { type: 'sample', properties: { ...key, ...fixed, age_at_donation: ageAtDonation } };
}

const asJsonLines = (operations) => operations.map((each) => JSON.stringify(each)).join('\n');

export function stateOf(records): State {
  return new Map(
    records.map(({ properties }) => [
      Number(properties.barcode),
      Number(/\d+/.exec(properties.age_at_donation)![0]),
    ]),
  );
}

/** Submits and commits without pause, and keeps its own account of what must come of it. */
export class BusyTenant {
  readonly path: string;
  /** What each acknowledged submission must end as. */
  readonly submissions: object[] = [];
  /** The project after each commit, from none on. */
  readonly states: State[] = [new Map()];
  operations = 0;

  constructor(
    readonly id: number,
    private readonly client: PatientClient,
    private readonly random: Random,
  ) {
    this.path = `/api/v1/projects/${id}`;
  }

  async round() {
    const action = this.random.pick(['update', 'update', 'update', 'replace', 'replace', 'reject']);
    const staged: Operation[] = [];
    for (let left = 1 + this.random.below(3); left > 0; left--)
      staged.push(...(await this.submit(action === 'reject' ? 'rejected' : 'committed')));

    const request =
      action === 'reject'
        ? this.client.post(`${this.path}/reject`)
        : this.client.post(`${this.path}/commits`, { mode: action, allow_empty: true });
    const changeset = await this.settled(await ok(request));
    if (action === 'reject') return expect(changeset).toMatchObject({ status: 'discarded' });
    expect(changeset).toMatchObject({ status: 'committed', commit: this.states.length });

    const state = new Map(action === 'replace' ? [] : this.states.at(-1));
    for (const [barcode, age] of staged) {
      if (age === null) state.delete(barcode);
      else state.set(barcode, age);
    }
    this.states.push(state);
  }

  /** What a commit must have done, by barcode. */
  changesOf(commit: number) {
    const [before, after] = this.states.slice(commit - 1);
    const changes = new Map();
    for (const [barcode, age] of before)
      if (!after.has(barcode)) changes.set(barcode, `deleted ${age}`);
    for (const [barcode, age] of after) {
      if (before.get(barcode) !== age)
        changes.set(barcode, `${before.has(barcode) ? 'updated' : 'created'} ${age}`);
    }
    return changes;
  }

  /** Returns the valid operations. One size in six is for the bulk lane, and some are files. */
  private async submit(state: string) {
    const size = this.random.pick([1, 30, 100, 300, 700, 3000]);
    const first = this.random.below(BARCODES);
    const operations = Array.from({ length: size }, (_, index): Operation => [
      (first + index) % BARCODES,
      this.random.pick([null, INVALID_AGE, 20, 20, 20, 45, 45, 70, 70, 85]),
    ]);
    const body = { operations: operations.map(wire) };
    // A reject ends the reading of a file, at a row that no account could foresee.
    const isFile = this.random.below(3) === 0 && state === 'committed';
    const { number } = !isFile
      ? await ok(this.client.post(`${this.path}/submissions`, body))
      : (await ok(this.client.post(`${this.path}/uploads`, asJsonLines(body.operations))))
          .submission;
    expect(number).toBe(this.submissions.length + 1);

    const valid = operations.filter(([, age]) => age !== INVALID_AGE);
    const counts = { processed: size, passed: valid.length, errors: size - valid.length };
    this.submissions.push({ number, state, processing: 'done', ...counts });
    this.operations += size;
    return valid;
  }

  private async settled(changeset) {
    for (const deadline = Date.now() + HANG_SECONDS * 1000; changeset.status === 'pending';) {
      if (Date.now() > deadline) throw new Error(`Changeset ${changeset.id} hangs`);
      changeset = await ok(this.client.get(`${this.path}/changesets/${changeset.id}?wait=10`));
    }
    return changeset;
  }
}
