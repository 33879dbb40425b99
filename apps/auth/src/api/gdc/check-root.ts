import type { Fault, Properties } from '#contracts';
import { PROGRAM_TYPE, PROJECT_TYPE, own } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { isJsonObject } from '#formats';
import { programUuid, projectUuid } from '#gdc';
import { checkProperties, error, quote, shown, warning } from '#rules';
import { PROGRAM_NAME, PROJECT_CODE, PROJECT_NAME } from '../../projects/project.dto.js';
import type { NameRule } from '../../projects/project.dto.js';
import type { RootEntity } from './root-document.js';

export interface CheckedRoot {
  /** What is to be stored, names included. */
  kept: Properties;
  faults: Fault[];
}

const ACCESSION_NUMBER = 'dbgap_accession_number';
const PROGRAM_LINK = 'programs';
const PROPERTY_NAME = /^[A-Za-z][\w-]{0,99}$/;
const UNSTORABLE_TEXT = /[\0\p{Cs}]/u;

/** The server's, whatever a dictionary says. */
const SYSTEM_PROPERTIES = [
  'id',
  'project_id',
  'state',
  'released',
  'releasable',
  'created_datetime',
  'updated_datetime',
];

/** Routes have these where a program's name would be. */
const ROUTE_NAMES = /^(template|graphql|getschema|graphiql|validation)$/i;

export function checkProgram(
  entity: RootEntity,
  dictionary: Dictionary,
  isNew: boolean,
): CheckedRoot {
  const { name } = entity.given;
  const faults = checkName('name', name, PROGRAM_NAME);
  if (isNew && typeof name === 'string' && ROUTE_NAMES.test(name))
    faults.push(
      error('reserved_name', 'name', `name ${quote(name)} is taken by a route of this API.`),
    );
  if (entity.type !== PROGRAM_TYPE) faults.unshift(wrongType(PROGRAM_TYPE));
  return checkRest(PROGRAM_TYPE, entity.given, dictionary, faults);
}

export function checkProject(
  entity: RootEntity,
  dictionary: Dictionary,
  program: string,
  isNew: boolean,
): CheckedRoot {
  const { [PROGRAM_LINK]: link, ...given } = entity.given;
  const faults = checkName('code', given.code, PROJECT_CODE);
  if (entity.type && entity.type !== PROJECT_TYPE) faults.unshift(wrongType(PROJECT_TYPE));
  if ('name' in given) faults.push(...checkName('name', given.name, PROJECT_NAME));
  if (isNew || ACCESSION_NUMBER in given)
    faults.push(...checkName(ACCESSION_NUMBER, given[ACCESSION_NUMBER], PROJECT_NAME));
  if (![link ?? []].flat().every((parent) => refersTo(program, parent))) {
    const message = `${PROGRAM_LINK} was ignored: the path puts the project in ${program}.`;
    faults.push(warning('ignored', PROGRAM_LINK, message));
  }
  return checkRest(PROJECT_TYPE, given, dictionary, faults);
}

/** Undefined unless it is a name that the rule allows. */
export function nameIn(value: unknown, rule: NameRule): string | undefined {
  return checkName('', value, rule).length === 0 ? (value as string) : undefined;
}

function checkName(field: string, value: unknown, { max, pattern }: NameRule): Fault[] {
  if (value == null || value === '') return [error('required', field, `${field} is required.`)];
  const refuse = (code: string, problem: string): Fault[] => [
    error(code, field, `${field} ${quote(value)} ${problem}.`),
  ];
  if (typeof value !== 'string') return refuse('invalid_type', 'must be text');
  if (value.length > max) return refuse('too_long', `is longer than ${max} characters`);
  if (!pattern || pattern[0].test(value)) return [];
  return refuse('invalid_name', `${pattern[1]}, and must start with a letter or digit`);
}

function wrongType(type: string): Fault {
  return error('unknown_type', 'type', `type must be "${type}" on this route.`);
}

function refersTo(program: string, parent: unknown): boolean {
  const known = [program.toLowerCase(), programUuid(program)];
  return (
    isJsonObject(parent) &&
    [parent.name, parent.id].every(
      (key) => key == null || (typeof key === 'string' && known.includes(key.toLowerCase())),
    )
  );
}

/** Drops what is not the submitter's to set, and checks the rest against the dictionary. */
function checkRest(
  type: string,
  given: Properties,
  dictionary: Dictionary,
  earlier: Fault[],
): CheckedRoot {
  const definition = own(dictionary.types, type);
  const faults = [...earlier];
  const blamed = new Set(earlier.map(({ field }) => field));
  const kept: Properties = {};
  for (const [name, value] of Object.entries(given)) {
    if (blamed.has(name)) continue;
    const isSystem = SYSTEM_PROPERTIES.includes(name) || own(definition?.properties, name)?.system;
    if (isSystem || own(definition?.links, name)) {
      if (value !== null && !(name === 'id' && earlier.length === 0 && value === idOf(type, given)))
        faults.push(warning('ignored', name, `${name} was ignored: the server sets it.`));
    } else if (!PROPERTY_NAME.test(name) || name in Object.prototype) {
      faults.push(error('unknown_property', shown(name), `${quote(name)} cannot name a property.`));
    } else if (!isStorable(value)) {
      const message = `${name} holds a zero character, a broken character or too large a number.`;
      faults.push(error('invalid_type', name, message));
    } else {
      kept[name] = value;
    }
  }
  const layout = { type, properties: Object.keys(kept), partial: true as const };
  const found = checkProperties(dictionary, {
    op: 'put',
    position: 0,
    layout,
    values: Object.values(kept),
  });
  return { kept, faults: [...faults, ...found.map(tolerateUnknown)] };
}

/** Clients send the same project to sites whose dictionaries differ. */
function tolerateUnknown(fault: Fault): Fault {
  if (fault.code !== 'unknown_property') return fault;
  return { ...fault, severity: 'warning', message: `${fault.message} It is kept, unchecked.` };
}

function isStorable(value: unknown): boolean {
  if (typeof value === 'string') return !UNSTORABLE_TEXT.test(value);
  if (typeof value === 'number') return Number.isFinite(value);
  return (
    typeof value !== 'object' ||
    Object.entries(value ?? {})
      .flat()
      .every(isStorable)
  );
}

function idOf(type: string, { code, name }: Properties): string {
  return type === PROJECT_TYPE ? projectUuid(String(code)) : programUuid(String(name));
}
