import { Injectable } from '@nestjs/common';
import { Refusal } from '#contracts';
import { tableText, tarGz } from '#gdc';
import type { RecordsOfType, TableContext } from '#gdc';
import { Semaphore } from '#platform';
import { StagingSettings } from '../../../staging-settings.js';

const ARCHIVES_AT_ONCE = 4;

/** An archive states each member's size before its text, so its tables are gathered in memory. */
@Injectable()
export class TableArchives {
  private readonly inMemory = new Semaphore(ARCHIVES_AT_ONCE);
  // A project builds one at a time, so that it cannot keep the others waiting.
  private readonly turns = new Map<string, Semaphore>();

  constructor(private readonly settings: StagingSettings) {}

  build(groups: RecordsOfType[], context: TableContext): Promise<Buffer> {
    const { project_id: project } = context.project;
    const turn = this.turns.get(project) ?? new Semaphore(1);
    this.turns.set(project, turn);
    return turn.run(() => this.inMemory.run(() => this.pack(groups, context)));
  }

  private async pack(groups: RecordsOfType[], context: TableContext): Promise<Buffer> {
    const limit = this.settings.maxBodyBytes;
    const members = [];
    let bytes = 0;
    for (const group of groups) {
      let content = '';
      for await (const piece of tableText(group, context)) {
        content += piece;
        bytes += Buffer.byteLength(piece);
        if (bytes <= limit) continue;
        const message = `The tables hold more than ${limit} bytes, which is the limit for an archive. Ask for JSON, give fewer ids, or export each type by node_label.`;
        throw new Refusal('invalid', 'export_too_large', message);
      }
      members.push({ name: `${group.type}.${context.format}`, content });
    }
    return tarGz(members);
  }
}
