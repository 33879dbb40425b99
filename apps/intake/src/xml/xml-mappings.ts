import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Deed } from '#contracts';
import { bundledMapping, compileMapping } from '#gdc';
import type { BcrKind } from '#gdc';
import { Actions, Database } from '#platform';
import type { Actor, Transaction } from '#platform';
import type { XmlMappingView } from './mapping.dto.js';

interface Stored {
  yaml: string;
  replaced_at?: Date;
}

/** The instance's mappings from BCR XML to entities: an admin's, or else the bundled ones. */
@Injectable()
export class XmlMappings {
  constructor(
    private readonly database: Database,
    private readonly actions: Actions,
  ) {}

  async yaml(kind: BcrKind): Promise<string> {
    return (await this.database.acrossProjects((tx) => read(tx, kind))).yaml;
  }

  view(kind: BcrKind): Promise<XmlMappingView> {
    return this.database.acrossProjects((tx) => viewOf(tx, kind));
  }

  replace(actor: Actor, kind: BcrKind, yaml: string): Promise<XmlMappingView> {
    compileMapping(yaml);
    return this.change(actor, kind, 'xml_mapping.replaced', (tx) =>
      tx.run(
        `INSERT INTO xml_mappings (kind, yaml) VALUES ($1, $2)
         ON CONFLICT (kind) DO UPDATE SET yaml = excluded.yaml, replaced_at = now()`,
        [kind, yaml],
      ),
    );
  }

  reset(actor: Actor, kind: BcrKind): Promise<XmlMappingView> {
    return this.change(actor, kind, 'xml_mapping.reset', (tx) =>
      tx.run('DELETE FROM xml_mappings WHERE kind = $1', [kind]),
    );
  }

  private change(
    actor: Actor,
    kind: BcrKind,
    action: Deed['action'],
    write: (tx: Transaction) => Promise<unknown>,
  ): Promise<XmlMappingView> {
    return this.database.acrossProjects((tx) =>
      this.actions.perform(
        tx,
        actor,
        () => write(tx).then(() => viewOf(tx, kind)),
        ({ sha256 }) => ({ action, details: { kind, sha256 } }),
      ),
    );
  }
}

async function read(tx: Transaction, kind: BcrKind): Promise<Stored> {
  const sql = 'SELECT yaml, replaced_at FROM xml_mappings WHERE kind = $1';
  const [stored] = await tx.rows<Stored>(sql, [kind]);
  return stored ?? { yaml: bundledMapping(kind) };
}

async function viewOf(tx: Transaction, kind: BcrKind): Promise<XmlMappingView> {
  const { yaml, replaced_at: replacedAt } = await read(tx, kind);
  const sha256 = createHash('sha256').update(yaml).digest('hex');
  return { kind, sha256, replaced_at: replacedAt?.toISOString() ?? null };
}
