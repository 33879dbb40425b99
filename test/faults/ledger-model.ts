export interface Step {
  op: 'put' | 'delete';
  key: number;
  /** Undefined makes a put invalid. */
  material?: string;
}

/** What the pipeline should do for one tenant, in as few lines as will say it. */
export class LedgerModel {
  live = new Map<number, string>();
  readonly submissions: { steps: Step[]; state: string }[] = [];
  readonly commits: { counts: object; live: Map<number, string> }[] = [];

  private get open() {
    return this.submissions.filter(({ state }) => state === 'open');
  }

  private get staged() {
    return this.open
      .flatMap(({ steps }) => steps)
      .filter(({ op, material }) => op === 'delete' || material);
  }

  get hasStagedRecord() {
    return [...new Map(this.staged.map(({ key, op }) => [key, op])).values()].includes('put');
  }

  submit(steps: Step[]) {
    this.submissions.push({ steps, state: 'open' });
  }

  reject() {
    for (const submission of this.open) submission.state = 'rejected';
  }

  commit(mode: string) {
    const before = this.live;
    const after = new Map(mode === 'replace' ? [] : before);
    for (const { op, key, material } of this.staged) {
      if (op === 'put') after.set(key, material!);
      else after.delete(key);
    }
    const counts = {
      mode,
      created: [...after.keys()].filter((key) => !before.has(key)).length,
      updated: [...after].filter(
        ([key, material]) => before.has(key) && before.get(key) !== material,
      ).length,
      deleted: [...before.keys()].filter((key) => !after.has(key)).length,
    };
    this.commits.push({ counts, live: after });
    this.live = after;
    for (const submission of this.open) submission.state = 'committed';
  }
}
