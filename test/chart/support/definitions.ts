import { globSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { parse } from 'yaml';
import { cached } from '#cluster';
import { output } from './command.js';

const STRIMZI = '1.2.0';
const STRIMZI_CLASSES = [
  'kafka.Kafka',
  'nodepool.KafkaNodePool',
  'topic.KafkaTopic',
  'user.KafkaUser',
];

/** Where each operator's source keeps the CRDs that the chart uses. */
const GO_MODULES = {
  'github.com/cloudnative-pg/cloudnative-pg@v1.30.2':
    'config/crd/bases/*_{clusters,scheduledbackups}.yaml',
  'github.com/cloudnative-pg/plugin-barman-cloud@v0.15.0': 'config/crd/bases/*_objectstores.yaml',
  'github.com/kedacore/keda/v2@v2.20.2':
    'config/crd/bases/*_{scaledobjects,triggerauthentications}.yaml',
  'github.com/prometheus-operator/prometheus-operator@v0.91.0':
    'example/prometheus-operator-crd/*_{podmonitors,prometheusrules}.yaml',
  'sigs.k8s.io/gateway-api@v1.6.3': 'config/crd/standard/*_httproutes.yaml',
};

/** The folder of a Go module's source. */
export function goModule(module: string): string {
  return JSON.parse(output(['go', 'mod', 'download', '-json', module], { cwd: tmpdir() })).Dir;
}

/** The operators' own CustomResourceDefinitions. */
export function customDefinitions(): any[] {
  return [
    ...Object.entries(GO_MODULES).flatMap(([module, files]) =>
      globSync(join(goModule(module), files)),
    ),
    ...globSync(join(strimziDefinitions(), '*.yaml')),
  ].map((file) => parse(readFileSync(file, 'utf8')));
}

function strimziDefinitions() {
  return cached(`strimzi-${STRIMZI}`, (draft) => {
    const pom = ['-f', 'test/chart/support/strimzi-pom.xml', `-Dstrimzi=${STRIMZI}`];
    output([
      'mvn',
      '-q',
      '-B',
      ...pom,
      'dependency:copy-dependencies',
      `-DoutputDirectory=${draft}`,
    ]);
    const options =
      '--target-kube 1.16+ --crd-api-version v1 --api-versions v1 --storage-version v1 --yaml';
    const classes = STRIMZI_CLASSES.map(
      (name) => `io.strimzi.api.kafka.model.${name}=./${name}.yaml`,
    );
    const generator = ['-cp', '*', 'io.strimzi.crdgenerator.CrdGenerator', ...options.split(' ')];
    output([java21(), ...generator, ...classes], { cwd: draft });
  });
}

/** Strimzi needs Java 21, which may be installed beside an older default. */
function java21() {
  const recent = globSync('/usr/lib/jvm/*/release').find(
    (file) => Number(/JAVA_VERSION="(\d+)/.exec(readFileSync(file, 'utf8'))?.[1]) >= 21,
  );
  return recent ? join(dirname(recent), 'bin/java') : 'java';
}
