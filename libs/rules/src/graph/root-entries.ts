import { isDeepStrictEqual } from 'node:util';
import { PROGRAM_TYPE } from '#dictionary';
import { error } from './draft.js';
import type { Entry, Setting } from './entry.js';
import { isOtherProject } from './identify.js';

// An export may be from another moment of the project's life.
const STATUS = ['state', 'released', 'releasable'];

/** A transaction cannot write its project or program, but an export may bring them as they are. */
export function checkRootEntries(entries: Entry[], setting: Setting): void {
  const { roots, request } = setting;
  for (const entry of entries) {
    const { draft, keys, faults } = entry;
    const root = roots.find(({ type }) => type === draft.type);
    if (!root) continue;
    const isAsStored =
      !isOtherProject(draft.projectId, setting) &&
      (draft.id ? draft.id === root.id : keys.length > 0) &&
      Object.entries(draft.properties).every(
        ([name, value]) => STATUS.includes(name) || isDeepStrictEqual(value, root.properties[name]),
      );
    if (isAsStored && request.intent !== 'create') {
      Object.assign(entry, { id: root.id, before: root, after: root.properties });
    } else {
      const path = draft.type === PROGRAM_TYPE ? 'the root of the API' : "its program's path";
      faults.push(
        error('unknown_type', 'type', `A ${draft.type} is created and changed at ${path}.`),
      );
    }
  }
}
