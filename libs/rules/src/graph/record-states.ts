import type { Properties } from '#contracts';
import { own } from '#dictionary';
import type { RecordType } from '#dictionary';

export type Milestone = 'submitted' | 'released';

const ROAD = ['validated', 'submitted', 'released'];

/** Undefined where the dictionary leaves that name to submitters, as it may for a postal `state`. */
export function systemValue(type: RecordType, record: Properties, name: string): unknown {
  return own(type.properties, name)?.system ? record[name] : undefined;
}

/** The record with its states moved on, as far as its dictionary has words. Undefined if none moves. */
export function movedOn(
  type: RecordType,
  record: Properties,
  to: Milestone,
): Properties | undefined {
  let moved: Properties | undefined;
  for (const name of ['state', 'file_state']) {
    // A record is valid from the start, but a file's bytes are not.
    const from = ROAD.indexOf((record[name] ?? (name === 'state' && ROAD[0])) as string);
    if (from < 0) continue;
    const next = ROAD.slice(from + 1, ROAD.indexOf(to) + 1).findLast((each) =>
      canSet(type, name, each),
    );
    if (next) moved = { ...(moved ?? record), [name]: next };
  }
  return moved;
}

/** An edited record awaits the next submit. */
export function markEdited(type: RecordType, record: Properties): void {
  if (ROAD.indexOf(systemValue(type, record, 'state') as string) < 1) return;
  if (canSet(type, 'state', 'validated')) record.state = 'validated';
  else delete record.state;
}

function canSet({ properties }: RecordType, name: string, value: string): boolean {
  const property = own(properties, name);
  if (!property?.system) return false;
  return [property, ...(property.or ?? [])].some(
    ({ type, values }) => values?.includes(value) ?? ['string', 'any'].includes(type),
  );
}
