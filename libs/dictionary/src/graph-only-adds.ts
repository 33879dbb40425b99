import { isDeepStrictEqual } from 'node:util';
import { allowsOneChild, allowsOneParent, rulesOf } from './graph.js';
import { own } from './model.js';
import type { Link, LinkGroup, Property, RecordType, ValueRule } from './model.js';

/** Whether a type of a graph dictionary takes all that it took. Wording and advice may change. */
export function keepsGraphType(before: RecordType, after: RecordType | undefined): boolean {
  if (!after) return false;
  const fixed = ({ key, other_keys = [], category }: RecordType): unknown => [
    key,
    other_keys,
    category,
  ];
  const isOld = (link: string): boolean => own(before.links, link) !== undefined;
  return (
    isDeepStrictEqual(fixed(before), fixed(after)) &&
    (before.submittable === false || after.submittable !== false) &&
    keepsEach(before.properties, after.properties, keepsProperty) &&
    keepsEach(before.links ?? {}, after.links ?? {}, keepsLink) &&
    isDeepStrictEqual(before.link_groups ?? [], narrowed(after.link_groups ?? [], isOld)) &&
    (after.rules ?? []).every((rule) => before.rules?.some((old) => isDeepStrictEqual(old, rule)))
  );
}

function keepsEach<Part extends { required?: boolean }>(
  before: Record<string, Part>,
  after: Record<string, Part>,
  keeps: (old: Part, now: Part) => boolean,
): boolean {
  return (
    Object.entries(before).every(([name, old]) => own(after, name) && keeps(old, after[name]!)) &&
    Object.entries(after).every(([name, { required }]) => !required || own(before, name)?.required)
  );
}

function keepsProperty(old: Property, now: Property): boolean {
  return (
    old.system === now.system &&
    (!old.nullable || now.nullable === true) &&
    rulesOf(old).every((rule) => rulesOf(now).some((other) => covers(other, rule)))
  );
}

function covers(now: ValueRule, old: ValueRule): boolean {
  const atMost = (a?: number, b?: number): boolean => (a ?? -Infinity) <= (b ?? -Infinity);
  const atLeast = (a?: number, b?: number): boolean => (a ?? Infinity) >= (b ?? Infinity);
  const values = now.values && new Set(now.values);
  return (
    (now.type === old.type || (now.type === 'number' && old.type === 'integer')) &&
    (!values || old.values?.every((value) => values.has(value)) === true) &&
    (now.pattern === undefined || now.pattern === old.pattern) &&
    (['minimum', 'above', 'min_length'] as const).every((key) => atMost(now[key], old[key])) &&
    (['maximum', 'below', 'max_length'] as const).every((key) => atLeast(now[key], old[key])) &&
    !now.many === !old.many &&
    atMost(now.many?.min_items, old.many?.min_items) &&
    atLeast(now.many?.max_items, old.many?.max_items) &&
    (!now.many?.unique || old.many?.unique === true)
  );
}

function keepsLink(old: Link, now: Link): boolean {
  return (
    old.target === now.target &&
    old.backref === now.backref &&
    [allowsOneParent, allowsOneChild].every((limits) => !limits(now) || limits(old))
  );
}

/** The groups as they bear on a record that uses only old links. */
function narrowed(
  members: LinkGroup['members'],
  isOld: (link: string) => boolean,
): LinkGroup['members'] {
  return members.flatMap((member): LinkGroup['members'] => {
    if (typeof member === 'string') return isOld(member) ? [member] : [];
    const group = { ...member, members: narrowed(member.members, isOld) };
    return group.required || group.members.length > 0 ? [group] : [];
  });
}
