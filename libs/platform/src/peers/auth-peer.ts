import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { AuditEvent, ClientAccess, Program, Project } from '#contracts';
import { ServiceSettings } from '../settings/settings.js';
import { Peer } from './peer.js';

/** What auth knows of clients and projects, cached for a few seconds. */
@Injectable()
export class AuthPeer {
  private readonly peer: Peer;
  private readonly cache: LRUCache<string, object>;

  constructor({ authUrl, serviceSecret, accessCacheSeconds }: ServiceSettings) {
    this.peer = new Peer('auth', authUrl, serviceSecret);
    this.cache = new LRUCache({ max: 10_000, ttl: Math.ceil(accessCacheSeconds * 1000) });
  }

  /** Undefined for a client that is unknown, revoked or suspended. */
  client(id: string, fresh?: 'fresh'): Promise<ClientAccess | undefined> {
    return this.cached(`clients/${encodeURIComponent(id)}`, fresh);
  }

  project(reference: string, fresh?: 'fresh'): Promise<Project | undefined> {
    return this.cached(`project?${new URLSearchParams({ reference }).toString()}`, fresh);
  }

  projects(): Promise<Project[]> {
    return this.peer.get('projects');
  }

  /** Those that have no project too. */
  programs(): Promise<Program[]> {
    return this.peer.get('programs');
  }

  async audit(events: AuditEvent[]): Promise<void> {
    await this.peer.send('audit-events', { method: 'POST', body: JSON.stringify({ events }) });
  }

  private async cached<Reply extends object>(
    path: string,
    fresh?: 'fresh',
  ): Promise<Reply | undefined> {
    const known = fresh ? undefined : this.cache.get(path);
    if (known) return known as Reply;
    const reply = await this.peer.find<Reply>(path);
    this.cache.set(path, reply);
    return reply;
  }
}
