import { TooMany } from '#contracts';
import { Semaphore } from '#platform';

const AT_ONCE = 4;
const AT_ONCE_IN_A_PROJECT = 2;
const MOST_IN_A_PROJECT = 16;
const RETRY_AFTER_SECONDS = 10;

/** Bounds the reports that are being made. No project can take every turn. */
export class ReportTurns {
  private readonly all = new Semaphore(AT_ONCE);
  private readonly projects = new Map<number, { turns: Semaphore; asked: number }>();

  async run(projectId: number, work: () => Promise<void>): Promise<void> {
    const share = this.projects.get(projectId) ?? {
      turns: new Semaphore(AT_ONCE_IN_A_PROJECT),
      asked: 0,
    };
    if (share.asked === MOST_IN_A_PROJECT) {
      const message = `${MOST_IN_A_PROJECT} reports of this project are being made or are waiting. Ask again when one has arrived.`;
      throw new TooMany('too_many_reports', message, RETRY_AFTER_SECONDS);
    }
    this.projects.set(projectId, share);
    share.asked++;
    try {
      await share.turns.run(() => this.all.run(work));
    } finally {
      if (--share.asked === 0) this.projects.delete(projectId);
    }
  }
}
