import { cpSync, existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { parse } from 'yaml';
import { output, scratchFolder } from './support/command.js';
import { goModule } from './support/definitions.js';
import { Release, SERVICES } from './support/helm.js';

const text = readFileSync('deploy/compose.yaml', 'utf8');
const compose = parse(text, { merge: true });
const folder = scratchFolder();

test('the compose file fits the Compose Specification', () => {
  const source = goModule('github.com/compose-spec/compose-go/v2@v2.10.2');
  const schema = JSON.parse(readFileSync(join(source, 'schema/compose-spec.json'), 'utf8'));
  const ajv = new Ajv2020({ strict: false, validateFormats: false, validateSchema: false });
  const fits = ajv.compile(schema);
  expect([fits(compose), fits.errors]).toEqual([true, null]);
  expect(fits({ services: { gateway: { ...compose.services.gateway, prots: [] } } })).toBe(false);
});

test('it mounts files that exist, and publishes ports only on loopback', () => {
  for (const { volumes = [], ports = [] } of Object.values<any>(compose.services)) {
    // An anonymous volume is a path alone, and has no source.
    const withSources = volumes.filter((volume) => volume.includes(':'));
    for (const [source] of withSources.map((volume) => volume.split(':')))
      expect([source, source in compose.volumes || existsSync(join('deploy', source))]).toEqual([
        source,
        true,
      ]);
    for (const port of ports) expect(port).toMatch(/^127\.0\.0\.1:/);
  }
});

test("each service has the program and settings that the chart's wiring test proves", () => {
  const release = Release.render('evaluation');
  const settings = (env) =>
    Object.keys(env)
      .filter((name) => name.startsWith('ACCESSION_'))
      .sort();
  // The image and the services have defaults for these.
  const spare = ['HOST', 'PORT', 'MIGRATIONS', 'KAFKA_PARTITIONS'].map(
    (name) => `ACCESSION_${name}`,
  );
  for (const name of SERVICES) {
    const { command, environment } = compose.services[name];
    expect(command).toEqual(release.pod(name).container.command.slice(-1));
    expect(settings(environment)).toEqual(
      settings(release.env(name)).filter((each) => !spare.includes(each)),
    );
  }
});

test('make-env.sh makes each secret once, for its owner alone', () => {
  for (const name of ['compose.yaml', 'make-env.sh'])
    cpSync(join('deploy', name), join(folder, name));
  const [first, second] = [1, 2].map(() => {
    output([join(folder, 'make-env.sh')]);
    return parseEnv(readFileSync(join(folder, '.env'), 'utf8'));
  });
  const required = new Set([...text.matchAll(/\$\{(\w+):\?/g)].map(([, name]) => name));
  expect(new Set(Object.keys(first))).toEqual(required);
  expect(new Set(Object.values(first).filter((value) => /^\w{40}$/.test(value!))).size).toBe(
    required.size,
  );
  expect(second).toEqual(first);
  expect(statSync(join(folder, '.env')).mode & 0o777).toBe(0o600);
});
