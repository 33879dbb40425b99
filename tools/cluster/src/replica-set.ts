import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import type { Socket } from 'node:net';
import { pipeline } from 'node:stream';
import { freePort } from '#apps/launcher';
import type { ServiceName } from '#apps/launcher';
import type { Environment } from '#platform';
import { forkService } from './service-process.js';
import type { ServiceProcess } from './service-process.js';

export interface Replica extends ServiceProcess {
  port: number;
}

/** Any number of one service behind one port, as a Deployment is behind its Service. */
export class ReplicaSet {
  /** Those that get connections. */
  readonly serving: Replica[] = [];
  /** The exit codes of those that ended unasked. */
  readonly crashes: (number | null)[] = [];
  private readonly running = new Set<Replica>();
  private readonly balancer = createServer({ noDelay: true }, (client) => this.forward(client));
  private turn = 0;

  constructor(
    private readonly name: ServiceName,
    private readonly env: Environment,
    private readonly log: number,
  ) {}

  async start(replicas: number): Promise<void> {
    await once(this.balancer.listen(Number(this.env.ACCESSION_PORT), '127.0.0.1'), 'listening');
    await Promise.all(Array.from({ length: replicas }, () => this.add()));
  }

  async add(): Promise<void> {
    const port = await freePort();
    const env = { ...this.env, ACCESSION_PORT: String(port) };
    const replica = { ...forkService(this.name, env, this.log), port };
    this.running.add(replica);
    void replica.exited.then((code) => this.forget(replica) && this.crashes.push(code));
    // The gateway's readiness is that of all the others.
    await replica.answers(this.name === 'gateway' ? '/healthz' : '/readyz');
    this.serving.push(replica);
  }

  remove(replica: Replica, signal: 'SIGTERM' | 'SIGKILL'): Promise<number | null> {
    this.forget(replica);
    return replica.signal(signal);
  }

  async stop(): Promise<void> {
    this.balancer.close();
    await Promise.all([...this.running].map((replica) => this.remove(replica, 'SIGKILL')));
  }

  private forget(replica: Replica): boolean {
    if (this.serving.includes(replica)) this.serving.splice(this.serving.indexOf(replica), 1);
    return this.running.delete(replica);
  }

  private forward(client: Socket): void {
    const replica = this.serving[this.turn++ % this.serving.length];
    if (!replica) return void client.destroy();
    const server = connect({ port: replica.port, host: '127.0.0.1', noDelay: true });
    pipeline(client, server, client, () => undefined);
  }
}
