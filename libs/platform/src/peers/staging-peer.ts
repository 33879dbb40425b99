import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type {
  DictionaryReference,
  LedgerFinding,
  LedgerHead,
  ProjectStatus,
  TransactionEntry,
  TransactionOpening,
  TransactionSource,
} from '#contracts';
import { DICTIONARY_CACHE, withMutations } from '#dictionary';
import type { CodeList, Dictionary } from '#dictionary';
import type { CheckedUnder } from '#rules';
import { ServiceSettings } from '../settings/settings.js';
import { Peer } from './peer.js';

// Staging would carry on after we had given up, so we wait as long as our own caller can.
const LONGEST_TRANSACTION_MS = 290_000;

/** What other services ask of the ledger. */
@Injectable()
export class StagingPeer {
  private readonly peer: Peer;
  // A hash always names the same content, so entries never go stale.
  private readonly dictionaries = new LRUCache<string, Dictionary>({
    ...DICTIONARY_CACHE,
    ignoreFetchAbort: true,
    fetchMethod: async (hash) => withMutations(await this.peer.get(`dictionaries/${hash}`)),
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

  /** Undefined from a ledger of an older version, which locks no project. */
  statusOf(project: number): Promise<ProjectStatus | undefined> {
    return this.peer.find(`projects/${project}/status`);
  }

  /** Stores a dataset's dictionary for this project alone, and returns its hash. A commit makes it current. */
  async proposeDictionary(project: number, dictionary: Dictionary): Promise<string> {
    const path = `projects/${project}/dictionaries`;
    return (await this.peer.post<{ hash: string }>(path, { dictionary }, LONGEST_TRANSACTION_MS))
      .hash;
  }

  /** Undefined until an admin has imported it. */
  reservedCoding(name: string): Promise<CodeList | undefined> {
    return this.peer.find(`codings/${encodeURIComponent(name)}`);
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

  /** Enters a transaction in the log as pending, and returns its id. */
  openTransaction(project: number, opening: TransactionOpening): Promise<number> {
    return this.peer.post(`projects/${project}/transactions`, { opening });
  }

  /** Null, with nothing done, when it must wait its turn or was checked under another dictionary. */
  runTransaction(
    project: number,
    opening: TransactionOpening,
    checked: CheckedUnder,
  ): Promise<TransactionEntry | null> {
    return this.peer.post(
      `projects/${project}/immediate-transactions`,
      { opening, checked },
      LONGEST_TRANSACTION_MS,
    );
  }

  transaction(project: number, id: number): Promise<TransactionEntry> {
    return this.peer.get(`projects/${project}/transactions/${id}`);
  }

  /** Refuses unless the dry run can be committed. A request that may be a repeat is judged later. */
  dryRunSource(project: number, id: number, mayRepeat: boolean): Promise<TransactionSource> {
    return this.peer.get(`projects/${project}/transactions/${id}/source?may_repeat=${mayRepeat}`);
  }

  changesetFindings(project: number, changeset: string): Promise<LedgerFinding[]> {
    return this.peer.get(`projects/${project}/changesets/${changeset}/findings`);
  }

  heads(project?: number): Promise<LedgerHead[]> {
    return this.peer.get(project ? `heads?project=${project}` : 'heads');
  }

  /** When each commit after `after`, up to and including `through`, was made. */
  commitTimes(project: number, after: number, through: number): Promise<string[]> {
    return this.peer.get(`projects/${project}/commit-times?after=${after}&through=${through}`);
  }

  /** The net changes of the commits after `after`, up to and including `through`, as JSON lines of `RecordChange`, `without` one type. */
  async *changes(
    project: number,
    { after, through, without }: { after: number; through: number; without?: string },
    signal: AbortSignal,
  ): AsyncGenerator<Uint8Array> {
    const { body } = await this.peer.send(
      `projects/${project}/changes?after=${after}&through=${through}${without ? `&without=${without}` : ''}`,
      { signal },
    );
    yield* body as AsyncIterable<Uint8Array>;
  }
}
