import { setTimeout } from 'node:timers/promises';
import { LocalTransport } from '#platform';

/** Delivers each message once for every delay in its turn of `plan`, so late and out of order. */
export class UnrulyTransport extends LocalTransport {
  plan: number[][] = [[0]];
  readonly failures: unknown[] = [];
  readonly seen: any[] = [];
  private readonly inFlight = new Set();
  private readonly heldBack = new WeakSet();
  private held: { channel: string; gate: PromiseWithResolvers<boolean> } | undefined;
  private turn = 0;

  /** Keeps back the messages that `channel` matches, until the returned function lets them go or drops them. */
  hold(channel: string) {
    const gate = Promise.withResolvers<boolean>();
    this.held = { channel, gate };
    return (deliver = true) => {
      this.held = undefined;
      gate.resolve(deliver);
    };
  }

  override async publish(envelopes) {
    for (const envelope of envelopes) {
      this.seen.push(envelope);
      const gate =
        this.held && new RegExp(this.held.channel).test(`${envelope.channel} ${envelope.key}`)
          ? this.held.gate.promise
          : true;
      for (const delay of this.plan[this.turn++ % this.plan.length]) {
        const delivery = Promise.all([gate, setTimeout(delay)])
          .then(([deliver]) => deliver && super.publish([envelope]))
          .catch((error) => this.failures.push(error))
          .finally(() => this.inFlight.delete(delivery));
        this.inFlight.add(delivery);
        if (gate !== true) this.heldBack.add(delivery);
      }
    }
  }

  async settled(only?: 'not held') {
    const awaited = () => [...this.inFlight].filter((each) => !only || !this.heldBack.has(each));
    while (awaited().length > 0) await Promise.all(awaited());
  }
}
