import { z } from 'zod';
import { MULTIPLICITIES } from '#dictionary';
import type { Link, LinkGroup } from '#dictionary';
import { isJsonObject } from '#formats';
import type { Spot } from './report.js';
import { flag, list, name, withoutBlanks } from './shapes.js';

const GROUP = { required: flag, exclusive: flag, subgroup: list.min(1, 'It must not be empty') };
const LINK = z.object(
  {
    name,
    backref: name,
    target_type: name,
    multiplicity: z.enum(MULTIPLICITIES, `It must be one of ${MULTIPLICITIES.join(', ')}`),
    required: flag.nullish(),
  },
  'It must be a link or a group of links',
);
const KEYS = Object.keys({ ...GROUP, ...LINK.shape });

export interface NodeLinks {
  links: Map<string, { link: Link; spot: Spot }>;
  groups: LinkGroup[];
  /** Of broken links too. */
  names: Set<unknown>;
}

/** `required` is the node's list, which may name links as well as properties. */
export function readLinks(given: unknown[], required: Set<string>, spot: Spot): NodeLinks {
  const links: NodeLinks['links'] = new Map();
  const names = new Set<unknown>();

  const readMember = (member: unknown, at: Spot): string | LinkGroup | undefined => {
    if (isJsonObject(member)) at.warnOfNearMisses(Object.keys(member), KEYS);
    if (isJsonObject(member) && member.subgroup != null) {
      const { subgroup = [], ...rules } = at.readEach(GROUP, member);
      return { ...withoutBlanks(rules), members: readMembers(subgroup, at.at('subgroup')) };
    }
    if (isJsonObject(member)) names.add(member.name);
    const read = at.read(LINK, member);
    if (!read) return undefined;
    const { name, target_type: target, backref, multiplicity } = read;
    if (links.has(name)) return at.at('name').refuse(`There is another link ${name}.`);
    const link = { target, backref, multiplicity, required: read.required || required.has(name) };
    links.set(name, { link: withoutBlanks(link), spot: at });
    return name;
  };
  const readMembers = (members: unknown[], at: Spot): LinkGroup['members'] =>
    members.flatMap((member, index) => readMember(member, at.at(index)) ?? []);

  const groups = readMembers(given, spot).filter((member) => typeof member !== 'string');
  return { links, groups, names };
}
