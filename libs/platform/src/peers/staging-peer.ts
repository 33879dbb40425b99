import { setImmediate } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { DictionaryReference, LedgerHead, RecordChange } from '#contracts';
import type { Dictionary } from '#dictionary';
import { lineBatches } from '#formats';
import { ServiceSettings } from '../settings/settings.js';
import { Peer } from './peer.js';

/** What other services ask of the ledger. */
@Injectable()
export class StagingPeer {
  private readonly peer: Peer;
  // A hash always names the same content, so entries never go stale.
  private readonly dictionaries = new LRUCache<string, Dictionary>({
    max: 8,
    ignoreFetchAbort: true,
    fetchMethod: (hash) => this.peer.get(`dictionaries/${hash}`),
  });

  constructor({ stagingUrl, serviceSecret }: ServiceSettings) {
    this.peer = new Peer('staging', stagingUrl, serviceSecret);
  }

  dictionary(hash: string): Promise<Dictionary> {
    return this.dictionaries.forceFetch(hash);
  }

  newestDictionary(name: string): Promise<DictionaryReference> {
    return this.peer.get(`newest-dictionaries/${name}`);
  }

  defaultDictionary(): Promise<DictionaryReference> {
    return this.peer.get('default-dictionary');
  }

  /** Undefined for a project that has none yet. */
  dictionaryOf(project: number): Promise<DictionaryReference | undefined> {
    return this.peer.find(`projects/${project}/dictionary`);
  }

  /** `dictionary` is `name` or `name@version`. */
  async openLedger(project: number, dictionary: string | undefined): Promise<void> {
    await this.peer.send(`projects/${project}`, {
      method: 'PUT',
      body: JSON.stringify({ dictionary }),
    });
  }

  /** Refuses while the project has records. */
  async closeLedger(project: number): Promise<void> {
    await this.peer.send(`projects/${project}`, { method: 'DELETE' });
  }

  heads(project?: number): Promise<LedgerHead[]> {
    return this.peer.get(project ? `heads?project=${project}` : 'heads');
  }

  /** When each commit after `after`, up to and including `through`, was made. */
  commitTimes(project: number, after: number, through: number): Promise<string[]> {
    return this.peer.get(`projects/${project}/commit-times?after=${after}&through=${through}`);
  }

  /** The net changes of the commits after `after`, up to and including `through`. */
  async *changes(
    project: number,
    after: number,
    through: number,
    signal: AbortSignal,
  ): AsyncGenerator<RecordChange[]> {
    const { body } = await this.peer.send(
      `projects/${project}/changes?after=${after}&through=${through}`,
      { signal },
    );
    for await (const lines of lineBatches(body as AsyncIterable<Uint8Array>)) {
      yield lines.map((line) => JSON.parse(line) as RecordChange);
      // Many batches arrive at once, and would otherwise all go before any waiting request.
      await setImmediate();
    }
  }
}
