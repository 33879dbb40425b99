import type { XmlPlaces } from '#contracts';
import type { FaultReply } from '../entity-replies.js';

/** Gives a fault the line of its field, or else that of its entity. */
export function placeInXml(
  reply: FaultReply,
  entity: { index: number; type: string | null },
  { fields, lines, advice }: XmlPlaces,
): FaultReply {
  const [list, start, ...offsets] = lines[entity.index]!;
  const [field = ''] = reply.keys;
  const line = start + (offsets[fields[list]!.indexOf(field)] ?? 0);
  const advised = advice.find(({ type, link }) => type === entity.type && link === field);
  const more = advised && reply.message.startsWith('No ') ? ` ${advised.advice}` : '';
  return { ...reply, line, message: `Line ${line}: ${reply.message}${more}` };
}
