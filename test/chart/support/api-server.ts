import { once } from 'node:events';
import { createServer } from 'node:http';
import { freePort } from '#apps/launcher';
import { NAMESPACE } from './helm.js';
import type { Release } from './helm.js';

/** As much of the Kubernetes API as Helm needs to look up the manifests of a release. */
export async function serveAsCluster({ manifests }: Release) {
  const replies: Record<string, any> = {
    '/version': { major: '1', minor: '34', gitVersion: 'v1.34.0' },
    '/api': { versions: ['v1'] },
    '/apis': { groups: [] },
  };
  for (const manifest of manifests) {
    const { apiVersion: groupVersion, kind, metadata } = manifest;
    const [group, version] = groupVersion.split('/');
    const path = `/${version ? 'apis' : 'api'}/${groupVersion}`;
    if (version && !replies[path])
      replies['/apis'].groups.push({ name: group, versions: [{ groupVersion, version }] });
    const name = `${kind.toLowerCase()}s`;
    const { resources } = (replies[path] ??= { groupVersion, resources: [] });
    if (!resources.some((each) => each.kind === kind))
      resources.push({ name, kind, namespaced: true });
    replies[`${path}/namespaces/${NAMESPACE}/${name}/${metadata.name}`] = manifest;
  }

  const port = await freePort();
  const server = createServer((request, response) => {
    const reply = replies[request.url!.split('?')[0]];
    response.writeHead(reply ? 200 : 404, { 'content-type': 'application/json' });
    response.end(JSON.stringify(reply ?? {}));
  }).listen(port, '127.0.0.1');
  await once(server, 'listening');
  return Object.assign(server, { url: `http://127.0.0.1:${port}` });
}
