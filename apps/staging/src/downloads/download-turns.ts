import { TooMany } from '#contracts';
import { Semaphore } from '#platform';

/** A caller may have this part of the places, and ask for as many as there are in all. */
const CALLERS_SHARE = 4;

/** Each download holds a few segments in memory for as long as its reader likes, so they take turns. */
export class DownloadTurns {
  private readonly all: Semaphore;
  private readonly callers = new Map<string, { share: Semaphore; asked: number }>();

  constructor(private readonly places: number) {
    this.all = new Semaphore(places);
  }

  async run(caller: string, work: () => Promise<void>): Promise<void> {
    const own = this.callers.get(caller) ?? {
      share: new Semaphore(Math.ceil(this.places / CALLERS_SHARE)),
      asked: 0,
    };
    if (own.asked >= this.places)
      throw new TooMany(
        'too_many_downloads',
        `The limit is ${this.places} large downloads at once.`,
        5,
      );
    this.callers.set(caller, own);
    own.asked++;
    try {
      await own.share.run(() => this.all.run(work));
    } finally {
      if (--own.asked === 0) this.callers.delete(caller);
    }
  }
}
