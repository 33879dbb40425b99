import { execFile } from 'node:child_process';
import { closeSync, mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { spawnWatched } from '#apps/launcher';
import type { Stoppable } from '#platform';
import { NAMESPACE, componentOf, selects } from './helm.js';
import type { Pod, Release } from './helm.js';
import { podPort } from './pod-port.js';

const ADDRESS = /(?<=^|,|@|:\/\/)[a-z][\w.-]*:\d+(?=$|,|\/)|^https:\/\/[\w.-]+$/g;

/**
 * Does a kubelet's work with local processes. Only addresses and mounts differ from what was
 * rendered, and an address that leads nowhere in the release or in `addresses` is a fault.
 */
export class LocalCluster {
  /** Where each rendered address is on this machine. */
  readonly addresses = new Map<string, string>();
  /** Secrets that the chart expects someone else to make. */
  readonly secrets: Record<string, Record<string, string>> = {};
  private readonly ports = new Map<string, number>();
  private readonly stores: Stoppable[] = [];
  private readonly services: Stoppable[] = [];

  constructor(
    public release: Release,
    readonly folder: string,
  ) {}

  /** Gives each container port a local one, and follows each Service to it. */
  async assignPorts() {
    for (const { name, container } of this.release.pods)
      for (const { containerPort } of container.ports ?? [])
        this.ports.set(`${name}:${containerPort}`, await podPort());
    for (const { metadata, spec } of this.release.all('Service')) {
      const pods = this.release.pods.filter(({ labels }) => selects(spec.selector, labels));
      expect(pods).toHaveLength(1);
      for (const { port, targetPort = port } of spec.ports)
        for (const host of [metadata.name, `${metadata.name}.${NAMESPACE}.svc`])
          this.addresses.set(`${host}:${port}`, this.addressOf(pods[0], targetPort));
    }
    for (const { spec } of this.release.all('Ingress')) {
      for (const { host, http } of spec.rules) {
        const { name } = http.paths[0].backend.service;
        this.addresses.set(`https://${host}`, `http://${this.localise(`${name}:8080`)}`);
      }
    }
  }

  addressOf({ name, container }: Pod, port: string | number) {
    const { containerPort } = container.ports.find((each) =>
      [each.name, each.containerPort].includes(port),
    );
    return `127.0.0.1:${this.ports.get(`${name}:${containerPort}`)}`;
  }

  localise(text: string) {
    return text.replace(ADDRESS, (address) => {
      if (!this.addresses.has(address)) throw new Error(`Nothing answers at ${address}`);
      return this.addresses.get(address)!;
    });
  }

  secret({ name, key }) {
    const rendered = this.release.named('Secret', name)?.data[key];
    const value = rendered ? atob(rendered) : this.secrets[name]?.[key];
    if (!value) throw new Error(`The Secret ${name} has no ${key}`);
    return value;
  }

  environment(pod: Pod): Record<string, string> {
    const mounts = this.mountSecrets(pod);
    const env = {};
    for (const { name, value, valueFrom } of pod.container.env) {
      const text = valueFrom
        ? this.secret(valueFrom.secretKeyRef)
        : value.replace(/\$\((\w+)\)/g, (whole, earlier) => env[earlier] ?? whole);
      env[name] = mounts.get(text) ?? text;
    }
    for (const [name, value] of Object.entries<string>(env)) {
      if (name.endsWith('_PORT')) env[name] = this.addressOf(pod, Number(value)).split(':')[1];
      else env[name] = value === '0.0.0.0' ? '127.0.0.1' : this.localise(value);
    }
    return env;
  }

  /** Starts the release's Deployments and Jobs all at once, as Helm does. */
  async apply(release: Release) {
    await Promise.all(this.services.splice(0).map((service) => service.stop()));
    this.release = release;
    const wanted = release.all('Deployment').filter(({ spec }) => spec.replicas !== 0);
    await Promise.all([
      ...wanted.map((each) => this.start(release.pod(componentOf(each)))),
      ...release.all('Job').map((each) => this.runToEnd(componentOf(each))),
    ]);
  }

  /** Rejects if the pod fails. */
  async runToEnd(name: string) {
    const pod = this.release.pod(name);
    const [program, ...args] = commandOf(pod);
    await promisify(execFile)(program, args, { env: this.environment(pod), timeout: 150_000 });
  }

  /** Resolves when the pod's probes pass. */
  async start(pod: Pod, command = commandOf(pod)) {
    const logFile = join(this.folder, `${pod.name}.log`);
    const log = openSync(logFile, 'a');
    const child = spawnWatched(command, 'TERM', [log, log], { env: this.environment(pod) });
    closeSync(log);
    (pod.kind === 'Deployment' ? this.services : this.stores).push(child);
    const { startupProbe, readinessProbe, livenessProbe } = pod.container;
    for (const probe of [startupProbe, readinessProbe, livenessProbe].filter(Boolean)) {
      const { port, path = '' } = probe.httpGet ?? probe.tcpSocket;
      const passes = async () => {
        const response = await fetch(`http://${this.addressOf(pod, port)}${path}`);
        await response.text();
        return response.ok || !probe.httpGet;
      };
      for (let attempt = 0; !(await passes().catch(() => false)); attempt++) {
        if (child.hasEnded() || attempt === 300)
          throw new Error(`${pod.name} fails its probe:\n${readFileSync(logFile, 'utf8')}`);
        await setTimeout(500);
      }
    }
  }

  own<Store extends Stoppable>(store: Store) {
    this.stores.push(store);
    return store;
  }

  async stop() {
    for (const group of [this.services, this.stores])
      await Promise.all(group.map((each) => each.stop()));
  }

  /** Returns the local path of each mounted file. */
  private mountSecrets({ name, spec, container }: Pod) {
    const files = new Map<string, string>();
    const folder = join(this.folder, 'mounts', name);
    mkdirSync(folder, { recursive: true });
    for (const mount of container.volumeMounts) {
      const { projected } = spec.volumes.find((volume) => volume.name === mount.name) ?? {};
      for (const { secret } of projected?.sources ?? [])
        for (const { key, path } of secret.items) {
          writeFileSync(join(folder, path), this.secret({ name: secret.name, key }));
          files.set(`${mount.mountPath}/${path}`, join(folder, path));
        }
    }
    return files;
  }
}

function commandOf({ container: { command, args = [] } }: Pod): string[] {
  return [...command, ...args].map((word) => (word === 'node' ? process.execPath : word));
}
