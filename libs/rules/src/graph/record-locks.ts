import { isDeepStrictEqual } from 'node:util';
import type { Fault } from '#contracts';
import { isFileType } from '#dictionary';
import { error } from './draft.js';
import type { Entry, Setting } from './entry.js';
import { systemValue } from './record-states.js';
import { becomeSuccessor } from './successors.js';

const CONTENT = ['file_size', 'md5sum'];
const IN_FLIGHT: unknown[] = ['uploading', 'uploaded', 'validating'];

/** What a record's place on the road to release forbids, and what new content does to a file. */
export async function applyRecordLocks(entries: Entry[], setting: Setting): Promise<void> {
  const weighty: Entry[] = [];
  for (const entry of entries) {
    const { before, after, definition } = entry;
    if (!before || !definition) continue;
    const fileState = fileStateOf(entry);
    if (IN_FLIGHT.includes(fileState) && !isDeepStrictEqual(before.properties, after)) {
      const message = `The file is ${String(fileState)}, so it cannot change. Finish or abort its upload first.`;
      entry.faults.push(error('file_busy', 'file_state', message));
    } else if (!after || changedContent(entry)) {
      weighty.push(entry);
    }
  }
  if (weighty.length === 0) return;

  const kept = await setting.kept?.(weighty.map(({ before }) => before!));
  for (const entry of weighty) {
    const reason = kept?.get(entry.id!);
    if (!entry.after) entry.faults.push(...deleteFaults(entry, reason));
    else if (reason !== 'submitted') forgetBytes(entry);
    else if (setting.request.intent !== 'clear') becomeSuccessor(entry, setting);
    else {
      const name = changedContent(entry);
      const message = `The file has been submitted, so its ${name} cannot be cleared.`;
      entry.faults.push(error('submitted', name, message));
    }
  }
}

function fileStateOf({ definition, before }: Entry): unknown {
  return systemValue(definition!, before!.properties, 'file_state');
}

/** The first property that now describes other bytes. */
function changedContent({ definition, before, after }: Entry): string | undefined {
  if (!isFileType(definition!)) return undefined;
  // Some dictionaries allow a checksum in capitals.
  const read = (value: unknown): unknown =>
    typeof value === 'string' ? value.toLowerCase() : value;
  return CONTENT.find((name) => read(before!.properties[name]) !== read(after![name]));
}

function deleteFaults(entry: Entry, reason: string | undefined): Fault[] {
  if (reason) {
    const how =
      reason === 'submitted' ? 'has been submitted' : 'takes the place of a submitted one';
    const message = `This ${entry.before!.type} ${how}, so it cannot be deleted.`;
    return [error('submitted', 'id', message)];
  }
  const fileState = fileStateOf(entry) ?? 'registered';
  if (fileState === 'registered') return [];
  const message = `Its file_state is ${fileState as string}. Remove its bytes first, with DELETE files/${entry.id}.`;
  return [error('file_busy', 'file_state', message)];
}

function forgetBytes(entry: Entry): void {
  if (fileStateOf(entry) === undefined) return;
  entry.after!.file_state = 'registered';
  delete entry.after!.error_type;
}
