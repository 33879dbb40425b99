import type { Scalar } from '#filters';
import { pageOfAll } from '#platform';
import { resolvePath } from '../../engine/index.js';
import type { Field } from '../../engine/model.js';
import type { Snapshot } from '../../store/snapshot.js';
import { pathOf } from './field-names.js';
import type { FieldCode, FieldGroup, FieldView, FieldsPage } from './reply.dto.js';
import type { FieldsQuery } from './request.dto.js';
import { commitsOf, scopeOf } from './scope.js';
import type { Scope } from './scope.js';
import { wordsOf } from './selection.js';

const MOST_CODES_LISTED = 50;

interface Entry {
  type: string;
  name: string;
  field: Field;
}

/** What the dictionaries say of the fields that can be searched. It reads no record. */
export function fieldCatalogue(snapshot: Snapshot, query: FieldsQuery): FieldsPage {
  const scope = scopeOf(snapshot, query.type);
  const words = wordsOf(query.q);
  const folder = (query.folder ?? '').split('>').flatMap((part) => part.trim() || []);
  const matching = (scope ? entriesOf(scope, query) : []).filter(
    (entry) => isIn(folder, entry) && holdsAll(words, entry),
  );
  const { total, items, next } = pageOfAll(matching, query);
  return {
    total,
    items: items.map((entry) => viewOf(entry, query.field ? Infinity : MOST_CODES_LISTED)),
    next,
    main: scope?.catalogue.main ?? null,
    types: groupsOf(matching.map(({ type }) => type)),
    folders: groupsOf(
      matching.flatMap(({ field }) => field.property?.folder?.[folder.length] ?? []),
    ),
    commits: commitsOf(snapshot.projects),
  };
}

function entriesOf(scope: Scope, query: FieldsQuery): Entry[] {
  const { entities, main } = scope.catalogue;
  if (query.field) {
    const path = pathOf(scope, query.field, 'field');
    const { relations, field, names } = resolvePath(scope.entity, path)!;
    const type = relations.at(-1)?.to.name ?? scope.type;
    return [{ type, name: names.at(-1)!, field }];
  }
  const types = query.type ? [query.type] : [...new Set([main, ...entities.keys()])];
  return types.flatMap((type) =>
    [...entities.get(type)!.fields].map(([name, field]) => ({ type, name, field })),
  );
}

function isIn(folder: string[], { field }: Entry): boolean {
  return folder.every((part, depth) => field.property?.folder?.[depth] === part);
}

function holdsAll(words: string[], { type, name, field }: Entry): boolean {
  if (words.length === 0) return true;
  const { title, description, concept, folder = [] } = field.property ?? {};
  const text = [`${type}.${name}`, title, description, concept, ...folder].join(' ').toLowerCase();
  return words.every((word) => text.includes(word));
}

function groupsOf(names: string[]): FieldGroup[] {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts].map(([name, fields]) => ({ name, fields }));
}

function viewOf({ type, name, field }: Entry, mostCodes: number): FieldView {
  const { kind, many, property } = field;
  const { title, description, units, folder, concept, linkout, sparse } = property ?? {};
  const code_count = (field.codes ?? property?.values)?.length;
  return {
    field: `${type}.${name}`,
    ...{ type, name, kind, many, title, description, units, folder, concept, linkout, sparse },
    duration: property?.type === 'duration' || undefined,
    code_count,
    codes: code_count && code_count <= mostCodes ? codesOf(field) : undefined,
  };
}

/** A code is text in its list, and is given here as the field's values are. */
function codesOf({ kind, codes, property }: Field): FieldCode[] | undefined {
  const typed = (text: string): Scalar =>
    kind === 'number' || (kind === 'integer' && Number.isSafeInteger(+text)) ? +text : text;
  return (
    codes?.map(({ value, label, parent, concept }) => ({
      value: typed(value),
      label,
      parent: parent && typed(parent),
      concept,
    })) ?? property?.values?.map((value) => ({ value }))
  );
}
