import type { Dictionary } from '#dictionary';
import type { Draft } from './draft.js';
import { keyTextsOf } from './unique-keys.js';

/** Where several submissions name one record, the later one's values go over the earlier one's. */
export function mergeDrafts(dictionary: Dictionary, drafts: Draft[]): Draft[] {
  if (drafts[0]?.submission === drafts.at(-1)?.submission) return drafts;
  const merged: Draft[] = [];
  const places = new Map<string, number>();
  for (const draft of drafts) {
    const { id, type, properties, links } = draft;
    const names = [...keyTextsOf(dictionary, type, properties), ...(id ? [id] : [])];
    let place = names.map((name) => places.get(name)).find((each) => each !== undefined) ?? -1;
    const earlier = merged[place];
    const isSame = earlier?.type === type && (id ?? earlier.id) === (earlier.id ?? id);
    if (isSame && earlier.submission !== draft.submission) {
      merged[place] = {
        ...draft,
        id: id ?? earlier.id,
        properties: { ...earlier.properties, ...properties },
        links: { ...earlier.links, ...links },
      };
    } else {
      place = merged.push(draft) - 1;
    }
    for (const name of names) places.set(name, place);
  }
  return merged;
}
