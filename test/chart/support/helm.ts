import { parseAllDocuments } from 'yaml';
import { goTool } from '#cluster';
import { output } from './command.js';

export const PROFILES = ['evaluation', 'external', 'operators'];
export const SERVICES = ['auth', 'gateway', 'intake', 'search', 'staging', 'validation'];
export const NAMESPACE = 'biobank';

export const helmPath = () => goTool('helm');

/** Never sees the cluster of whoever runs the tests. */
export function helm(args: string[], input?: string) {
  return output([helmPath(), ...args], { input, env: { KUBECONFIG: '/dev/null' } });
}

export function profileFile(profile: string) {
  return `helm/profiles/${profile}.yaml`;
}

/** The manifests of a release. */
export class Release {
  readonly manifests: any[];

  constructor(text: string) {
    this.manifests = parseAllDocuments(text, { version: '1.1' })
      .map((document) => {
        if (document.errors[0]) throw document.errors[0];
        return document.toJS();
      })
      .filter(Boolean);
  }

  static render(profile: string, values = {}, name = 'accession') {
    const files = ['--values', profileFile(profile), '--values', '-'];
    const args = ['template', name, 'helm', '--namespace', NAMESPACE, ...files];
    return new Release(helm(args, JSON.stringify(values)));
  }

  all(...kinds: string[]) {
    return this.manifests.filter(({ kind }) => kinds.includes(kind));
  }

  named(kind: string, name: string) {
    return this.all(kind).find(({ metadata }) => metadata.name === name);
  }

  /** The pod that each workload would make. */
  get pods() {
    return this.all('Deployment', 'StatefulSet', 'Job', 'CronJob', 'Pod').map((owner) => {
      const { metadata, spec } = (owner.spec.jobTemplate ?? owner).spec.template ?? owner;
      const { labels } = metadata;
      const [container] = spec.containers;
      return { kind: owner.kind, name: componentOf(owner), labels, spec, container };
    });
  }

  pod(name: string) {
    return this.pods.find((pod) => pod.name === name)!;
  }

  /** The plain values of a pod's variables. */
  env(name: string) {
    return Object.fromEntries(this.pod(name).container.env.map((each) => [each.name, each.value]));
  }
}

export type Pod = Release['pods'][number];

export function componentOf(manifest): string {
  return manifest.metadata.labels['app.kubernetes.io/component'];
}

export function selects(matchLabels = {}, labels = {}) {
  return Object.entries(matchLabels).every(([key, value]) => labels[key] === value);
}
