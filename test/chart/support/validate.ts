import { Ajv } from 'ajv';
import { cached } from '#cluster';
import { output } from './command.js';
import { customDefinitions } from './definitions.js';

const VALIDATOR = '1.37.0';
/** The oldest that the chart accepts, and the newest that the validator knows. */
const KUBERNETES_VERSIONS = ['1.30', '1.37'];

/** The patterns are Go's, which can hold their own flag for ignoring case. */
const regExp: any = (pattern: string) =>
  new RegExp(pattern.replace('(?i)', ''), pattern.includes('(?i)') ? 'i' : '');
const ajv = new Ajv({ strict: false, validateFormats: false, code: { regExp } });
let definitions: any[] | undefined;

/** Throws on an unknown kind or field, and on a value that does not fit. */
export function validate(manifests: any[]) {
  definitions ??= customDefinitions();
  const builtIn: any[] = [];
  for (const manifest of manifests) {
    const [group, version] = manifest.apiVersion.split('/');
    const schema = definitions
      .find(({ spec }) => spec.group === group && spec.names.kind === manifest.kind)
      ?.spec.versions.find(({ name, served }) => served && name === version)
      ?.schema.openAPIV3Schema;
    if (!schema) builtIn.push(manifest);
    else if (!ajv.validate(close(schema.properties.spec), manifest.spec))
      throw new Error(`${manifest.kind} ${manifest.metadata.name}: ${JSON.stringify(ajv.errors)}`);
  }
  validateBuiltIn(builtIn);
}

/** The API server drops a field that a CRD does not list. Here it is a fault. */
function close(schema) {
  if (schema.properties && !schema['x-kubernetes-preserve-unknown-fields'])
    schema.additionalProperties ??= false;
  for (const inner of [
    ...Object.values(schema.properties ?? {}),
    schema.items,
    schema.additionalProperties,
  ])
    if (inner) close(inner);
  return schema;
}

function validateBuiltIn(manifests: any[]) {
  const packages = cached(`kubernetes-validate-${VALIDATOR}`, (draft) => {
    output([
      'python3',
      '-m',
      'pip',
      'install',
      '--quiet',
      '--target',
      draft,
      `kubernetes-validate==${VALIDATOR}`,
    ]);
  });
  const input = manifests.map((manifest) => JSON.stringify(manifest)).join('\n---\n');
  for (const version of KUBERNETES_VERSIONS) {
    const command = [
      'python3',
      '-m',
      'kubernetes_validate',
      '--strict',
      '--quiet',
      '-k',
      version,
      '-',
    ];
    // It only warns of a kind that it has no schema for.
    const warnings = output(command, { input, env: { ...process.env, PYTHONPATH: packages } });
    if (warnings) throw new Error(warnings);
  }
}
