import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import type { AuditEvent } from '#contracts';
import { Database, Lifetime, UUID, decodeCursor, pageOf } from '#platform';
import type { Page, Transaction } from '#platform';
import { AuthSettings } from '../auth-settings.js';
import type { AuditEventView, AuditQuery } from './audit.dto.js';

const CURSOR = new RegExp(`^(\\d{1,13}) (${UUID})$`);
const MOST_COUNTED = 10_000;

const MATCHING = `
  ($1::integer IS NULL OR project_id = $1) AND ($2::text IS NULL OR actor = $2)
  AND ($3::text IS NULL OR action = $3)
  AND ($4::timestamptz IS NULL OR at >= $4) AND ($5::timestamptz IS NULL OR at < $5)`;

/** Keeps every service's audit events. */
@Injectable()
export class AuditLog implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly lifetime: Lifetime,
    private readonly settings: AuthSettings,
  ) {}

  onApplicationBootstrap(): void {
    const { auditDays } = this.settings;
    if (auditDays === 0) return;
    const sql = `DELETE FROM audit_events WHERE at < now() - $1 * interval '1 day'`;
    this.lifetime.every(3600, 'Forgetting old audit events', () =>
      this.database.acrossProjects((tx) => tx.run(sql, [auditDays])),
    );
  }

  /** A sender that missed the answer sends the same events again. */
  async append(events: AuditEvent[]): Promise<void> {
    const rows = events.map(({ details, ...event }) => ({
      ...event,
      details: JSON.stringify(details),
    }));
    await this.database.acrossProjects((tx) =>
      tx.run(
        `INSERT INTO audit_events (at, id, actor, address, request_id, action, project_id, details)
         SELECT at, id, actor, address, request_id, action, project, details::json
         FROM json_to_recordset($1) AS event (at timestamptz, id uuid, actor text, address text,
           request_id text, action text, project integer, details text)
         ON CONFLICT DO NOTHING`,
        [JSON.stringify(rows)],
      ),
    );
  }

  list(query: AuditQuery, project?: number): Promise<Page<AuditEventView>> {
    const [time, id] = query.cursor ? decodeCursor(query.cursor, CURSOR) : [];
    const filters = [project, query.actor, query.action, query.since, query.until];
    const read = async (tx: Transaction): Promise<Page<AuditEventView>> => {
      const events = await tx.rows<AuditEventView>(
        `SELECT id, at, actor, (SELECT name FROM clients WHERE clients.id = actor) AS actor_name,
           address, request_id, action, project_id AS project, details
         FROM audit_events WHERE ${MATCHING} AND ($6::timestamptz IS NULL OR (at, id) < ($6, $7))
         ORDER BY at DESC, id DESC LIMIT $8`,
        [...filters, time && new Date(Number(time)), id, query.limit + 1],
      );
      const [counted] = await tx.rows<{ total: number }>(
        `SELECT count(*)::integer AS total
         FROM (SELECT FROM audit_events WHERE ${MATCHING} LIMIT ${MOST_COUNTED}) AS some_events`,
        filters,
      );
      return pageOf(events, counted!.total, query, (last) => `${last.at.getTime()} ${last.id}`);
    };
    return project ? this.database.inProject(project, read) : this.database.acrossProjects(read);
  }
}
