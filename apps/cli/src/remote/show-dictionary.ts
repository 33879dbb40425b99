import { dataOf } from '#client';
import { withMutations } from '#dictionary';
import type { Dictionary, Property, RecordType } from '#dictionary';
import { misuse } from '../failures.js';
import { targetAt } from '../files/target.js';
import { columns } from '../output/text.js';
import type { Session } from '../session.js';
import { dictionaryContent } from './project-state.js';

export interface ShowFlags {
  project?: string;
  type?: string;
  output?: string;
}

export async function showDictionary(
  session: Session,
  name: string | undefined,
  { project, type, output }: ShowFlags,
): Promise<void> {
  if (!name === !project) throw misuse('Name either a dictionary or a --project.');
  const target = output && (await targetAt(session, output));
  const stored = await (project ? dictionaryContent(session, project) : named(session, name!));
  const dictionary = withMutations(stored);
  const heading = `${dictionary.name}@${dictionary.version}`;
  if (target) {
    await target.write([JSON.stringify(stored), '\n']);
    return session.out.result({ file: target.path }, [`Saved ${heading} in ${output}.`]);
  }
  if (type === undefined) return session.out.result(stored, [heading, ...typeTable(dictionary)]);
  if (!Object.hasOwn(dictionary.types, type))
    throw misuse(`${heading} has the types ${Object.keys(dictionary.types).join(', ')}.`);
  session.out.result(dictionary.types[type]!, propertyTable(dictionary.types[type]!));
}

async function named(session: Session, dictionary: string): Promise<Dictionary> {
  const { api } = await session.client();
  const reply = api.GET('/api/v1/dictionaries/{dictionary}', { params: { path: { dictionary } } });
  return (await dataOf(reply)) as unknown as Dictionary;
}

function typeTable({ types }: Dictionary): string[] {
  const rows = Object.entries(types).map(([name, { key, properties, links = {} }]) => {
    const fields = Object.values(properties);
    const parents = [
      ...Object.values(links).map(({ target }) => target),
      ...fields.flatMap(({ refers }) => refers?.type ?? []),
    ];
    return [name, fields.length, key.join(', '), [...new Set(parents)].join(', ')];
  });
  return columns([['TYPE', 'PROPERTIES', 'KEY', 'LINKS TO'], ...rows]);
}

function propertyTable({ key, properties, links = {} }: RecordType): string[] {
  const need = (name: string, required?: boolean): string =>
    key.includes(name) ? 'key' : required ? 'required' : '';
  return columns([
    ['PROPERTY', 'TYPE', 'NEED', 'VALUES'],
    ...Object.entries(links).map(([name, { required, target }]) => [
      name,
      'link',
      need(name, required),
      target,
    ]),
    ...Object.entries(properties)
      .filter(([, { system }]) => !system)
      .map(([name, each]) => [
        name,
        each.type + (each.many ? '[]' : ''),
        need(name, each.required),
        valuesOf(each),
      ]),
  ]);
}

function valuesOf({ list, values, refers }: Property): string | undefined {
  if (refers) return `those of ${refers.type}.${refers.property}`;
  if (!values) return list && `the list ${list}`;
  return (
    values.slice(0, 5).join(' | ') + (values.length > 5 ? ` and ${values.length - 5} more` : '')
  );
}
