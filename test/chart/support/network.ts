import { BlockList } from 'node:net';
import { NAMESPACE, selects } from './helm.js';
import type { Release } from './helm.js';

/** A pod, or an address outside the cluster. */
export interface Place {
  namespace?: string;
  labels?: Record<string, string>;
  ip?: string;
}

/** Whether the release's NetworkPolicies let a TCP connection out of one end and into the other. */
export function allows(release: Release, from: Place, to: Place, port: number) {
  const policies = [...release.all('NetworkPolicy').map(({ spec }) => spec), ...ofStrimzi(release)];
  const passes = (type: string, own: Place, peersKey: string, other: Place) => {
    const applying = policies.filter(
      ({ podSelector, policyTypes }) => policyTypes.includes(type) && matches({ podSelector }, own),
    );
    const fits = (rule) =>
      anyOrSome(rule.ports, (each) => each.port === port && (each.protocol ?? 'TCP') === 'TCP') &&
      anyOrSome(rule[peersKey], (peer) => matches(peer, other));
    return anyOrSome(applying, (policy) => policy[type.toLowerCase()]?.some(fits));
  };
  return passes('Egress', from, 'to', to) && passes('Ingress', to, 'from', from);
}

/** Strimzi guards each listener with the peers that it lists. */
function ofStrimzi(release: Release) {
  return release.all('Kafka').map(({ metadata, spec }) => ({
    podSelector: { matchLabels: { 'strimzi.io/name': `${metadata.name}-kafka` } },
    policyTypes: ['Ingress'],
    ingress: spec.kafka.listeners.map(({ port, networkPolicyPeers }) => ({
      ports: [{ port }],
      from: networkPolicyPeers,
    })),
  }));
}

/** Throughout NetworkPolicy, an empty list restricts nothing. */
function anyOrSome(list: any[] | undefined, test) {
  return !list?.length || list.some(test);
}

function matches({ ipBlock, namespaceSelector, podSelector }: any, place: Place) {
  if (ipBlock) {
    const [network, bits] = ipBlock.cidr.split('/');
    const block = new BlockList();
    block.addSubnet(network, Number(bits));
    return block.check(place.ip ?? '');
  }
  const inNamespace = namespaceSelector
    ? selects(namespaceSelector.matchLabels, { 'kubernetes.io/metadata.name': place.namespace })
    : place.namespace === NAMESPACE;
  return inNamespace && selects(podSelector?.matchLabels, place.labels);
}
