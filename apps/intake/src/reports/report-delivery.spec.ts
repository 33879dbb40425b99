import { once } from 'node:events';
import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import Fastify from 'fastify';
import { Lifetime } from '#platform';
import { ReportDelivery } from './report-delivery.js';
import { ReportTurns } from './report-turns.js';

describe('turns', () => {
  it('go to two reports of a project and four in all, and only so many may wait', async () => {
    const turns = new ReportTurns();
    const started: number[] = [];
    let finish;
    const finished = new Promise<void>((resolve) => (finish = resolve));
    const ask = (project) => turns.run(project, () => (started.push(project), finished));
    const asked = [...Array(16).fill(1), 2, 3, 4].map(ask);
    await expect(ask(1)).rejects.toMatchObject({ kind: 'too_many', code: 'too_many_reports' });
    await setImmediate();
    expect(started).toEqual([1, 1, 2, 3]);
    finish();
    await Promise.all([...asked, asked[0].then(() => ask(1))]);
    expect(started).toHaveLength(20);
  });
});

describe('a delivery', () => {
  async function served(pieces, test) {
    const lifetime = new Lifetime();
    const delivery = new ReportDelivery(lifetime);
    const sendings: Promise<void>[] = [];
    const server = Fastify({ forceCloseConnections: true }).get('/', (_, reply) => {
      const content = () => Promise.resolve(Readable.from(pieces()));
      const sending = delivery.send(reply, 1, {
        mediaType: 'text/csv',
        fileName: 'a.csv',
        content,
      });
      sendings.push(sending);
      sending.catch((error) => reply.raw.headersSent || reply.send(error));
    });
    try {
      await test({ url: await server.listen({ host: '127.0.0.1', port: 0 }), sendings, lifetime });
    } finally {
      await server.close();
    }
  }

  it.each(['the client leaves', 'the service stops'])('ends its work when %s', async (event) => {
    const source = new EventTarget();
    const ended = once(source, 'end');
    async function* endless() {
      try {
        for (;;) yield await setImmediate('line\n');
      } finally {
        source.dispatchEvent(new Event('end'));
      }
    }
    await served(endless, async ({ url, sendings, lifetime }) => {
      const reply = await fetch(url);
      if (event === 'the client leaves') await reply.body!.cancel();
      else {
        lifetime.onModuleDestroy();
        await expect(reply.text()).rejects.toThrow();
      }
      await ended;
      await expect(sendings[0]).resolves.toBeUndefined();
    });
  });

  it('never passes off a failure as a file', async () => {
    let lines = 0;
    async function* failing() {
      for (let line = 0; line < lines; line++) yield await setImmediate('line\n');
      throw new Error('Broken.');
    }
    await served(failing, async ({ url }) => {
      const early = await fetch(url);
      expect([early.status, early.headers.get('content-disposition')]).toEqual([500, null]);
      lines = 10;
      await expect(fetch(url).then((late) => late.text())).rejects.toThrow();
    });
  });
});
