import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { decodeOperations } from '#contracts';
import type { TransactionEntry, TransactionOpening, TransactionRequest } from '#contracts';
import { unpackJson, unpackedSize } from '#formats';
import type { FinishedTransaction } from '#gdc';
import { Bodies, SMALL_BODY_BYTES, StagingPeer, hasRole } from '#platform';
import type { Tenant } from '#platform';
import { checkDraftsIfQuick } from '#rules';
import type { TransactionBody } from '../api/gdc/read-transaction.js';
import { ChangesetsService } from '../changesets/changesets.service.js';
import { IntakeSettings } from '../intake-settings.js';
import { ProjectDictionaries } from '../submissions/project-dictionaries.js';
import { SubmissionReceiver } from '../submissions/submission-receiver.js';
import type { Translation } from '../translation/translate.js';
import { Translator } from '../translation/translator.js';

// Proxies give up on a request after five minutes, our gateway too.
const LONGEST_WAIT_SECONDS = 280;

export interface Wish
  extends TransactionBody, Pick<TransactionRequest, 'dryRun' | 'commits' | 'fields'> {
  /** The caller does not wait, so it goes into the queue however small it is. */
  queued: boolean;
}

/** A transaction that has ended, or one that waits as a changeset. */
export type Started = TransactionEntry | { id: number; changeset: string };

/**
 * A transaction is a submission and a changeset of its own. A small one for which the caller
 * waits skips the queue, whose hops would take many times longer than its work.
 */
@Injectable()
export class TransactionsService {
  // The ledger turns away what was checked under any other than the project's dictionary.
  private readonly lastDictionary = new LRUCache<number, string>({ max: 10_000 });

  constructor(
    private readonly dictionaries: ProjectDictionaries,
    private readonly translator: Translator,
    private readonly receiver: SubmissionReceiver,
    private readonly changesets: ChangesetsService,
    private readonly staging: StagingPeer,
    private readonly bodies: Bodies,
    private readonly settings: IntakeSettings,
  ) {}

  async start(tenant: Tenant, wish: Wish, body: Buffer): Promise<Started> {
    const small = !wish.queued && body.length <= SMALL_BODY_BYTES;
    return (
      (small && (await this.runAtOnce(tenant, wish, body))) || this.enqueue(tenant, wish, body)
    );
  }

  async commitDryRun(tenant: Tenant, id: number, queued: boolean): Promise<Started> {
    const { request, documents } = await this.staging.dryRunSource(
      tenant.project.id,
      id,
      !!tenant.actor.idempotency,
    );
    const wish: Wish = { ...request, dryRun: false, commits: id, form: 'documents', queued };
    const packed = Buffer.from(documents, 'base64');
    const size = unpackedSize(packed);
    const start = async (): Promise<Started> => this.start(tenant, wish, await unpackJson(packed));
    return size > SMALL_BODY_BYTES ? this.bodies.withRoom(tenant.project.id, size, start) : start();
  }

  /** Undefined if it is still pending when the time is up. */
  async finish(projectId: number, started: Started): Promise<FinishedTransaction | undefined> {
    if ('changeset' in started)
      await this.changesets.get(projectId, started.changeset, LONGEST_WAIT_SECONDS);
    const entry =
      'changeset' in started ? await this.staging.transaction(projectId, started.id) : started;
    return entry.outcome ? { ...entry, outcome: entry.outcome } : undefined;
  }

  private async runAtOnce(
    tenant: Tenant,
    wish: Wish,
    body: Buffer,
  ): Promise<TransactionEntry | null> {
    const hash = this.lastDictionary.get(tenant.project.id) ?? (await this.dictionaryOf(tenant));
    const translation = await this.translator.translate(wish, body, hash);
    if (translation.operations > this.settings.maxImmediateEntities) return null;
    const operations = translation.chunks.flatMap((chunk) =>
      decodeOperations(Buffer.from(chunk).toString()),
    );
    const checked = checkDraftsIfQuick(await this.staging.dictionary(hash), operations);
    if (!checked) return null;
    const opening = openingOf(tenant, wish, translation);
    return this.staging.runTransaction(tenant.project.id, opening, {
      ...checked,
      dictionary: hash,
    });
  }

  private async enqueue(tenant: Tenant, wish: Wish, body: Buffer): Promise<Started> {
    const { id: projectId } = tenant.project;
    const hash = await this.dictionaryOf(tenant);
    const translation = await this.translator.translate(wish, body, hash);
    const { changesetId } = await this.receiver.receive(tenant, {
      ...translation,
      dictionary: hash,
      dryRun: wish.dryRun,
      openTransaction: () =>
        this.staging.openTransaction(projectId, openingOf(tenant, wish, translation)),
    });
    const { transactionId } = await this.changesets.get(projectId, changesetId!, 0);
    return { id: transactionId!, changeset: changesetId! };
  }

  private async dictionaryOf({ project }: Tenant): Promise<string> {
    const { hash } = await this.dictionaries.graphOf(project);
    this.lastDictionary.set(project.id, hash);
    return hash;
  }
}

function openingOf(tenant: Tenant, wish: Wish, { logged }: Translation): TransactionOpening {
  const { intent, dryRun, commits, fields, dialect, bulk } = wish;
  const { sources, documents } = logged!;
  const steward = hasRole(tenant, 'steward');
  const { id, address, idempotency } = tenant.actor;
  return {
    request: { intent, dryRun, commits, fields, dialect, bulk, sources, steward },
    documents,
    actor: {
      id,
      address,
      idempotency: idempotency && {
        key: idempotency.key,
        fingerprint: idempotency.fingerprint.copy().digest('hex'),
      },
    },
  };
}
