import type { Fault } from '#contracts';
import type { LinkGroup, RecordType } from '#dictionary';
import { error } from './draft.js';

type Member = string | LinkGroup;

const topMembers = new WeakMap<RecordType, Member[]>();

/** The required and exclusive rules that a record with these links in use breaks. */
export function brokenLinkRules(type: RecordType, inUse: (link: string) => boolean): Fault[] {
  const faults: Fault[] = [];
  const isUsed = (member: Member): boolean =>
    typeof member === 'string' ? inUse(member) : member.members.some(isUsed);

  const check = (member: Member): void => {
    const required = typeof member === 'string' ? type.links![member]!.required : member.required;
    if (required && !isUsed(member)) {
      const names = linksOf(member);
      const message =
        names.length > 1
          ? `At least one of the links ${names.join(', ')} is required.`
          : `The link ${names[0]} is required.`;
      faults.push(error('missing_link', names[0], message));
    } else if (typeof member !== 'string') {
      const used = member.members.filter(isUsed);
      if (member.exclusive && used.length > 1) {
        const names = used.flatMap(linksOf).filter(inUse);
        faults.push(
          error('exclusive_links', names[0], `The links ${names.join(', ')} exclude each other.`),
        );
      }
      // Of choices that exclude each other, only the one that was made has to be complete.
      (member.exclusive ? used : member.members).forEach(check);
    }
  };
  membersOf(type).forEach(check);
  return faults;
}

function linksOf(member: Member): string[] {
  return typeof member === 'string' ? [member] : member.members.flatMap(linksOf);
}

function membersOf(type: RecordType): Member[] {
  if (!topMembers.has(type)) {
    const { links = {}, link_groups: groups = [] } = type;
    const grouped = groups.flatMap(linksOf);
    topMembers.set(type, [
      ...groups,
      ...Object.keys(links).filter((name) => !grouped.includes(name)),
    ]);
  }
  return topMembers.get(type)!;
}
