import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Refusal, TooMany } from '#contracts';
import { Actions, Database, Idempotency, Lifetime, ObjectStore } from '#platform';
import type { ProjectTransaction, Tenant } from '#platform';
import { ChangesetQueue, lockStaging } from '../changesets/changeset-queue.js';
import { IntakeSettings } from '../intake-settings.js';
import { insertSubmission, newSubmissionFolder } from '../submissions/insert-submission.js';
import { ReadingQueue } from './reading-queue.js';
import { storeInParts } from './store-in-parts.js';
import { UploadAdmission } from './upload-admission.js';
import type { UploadWish } from './upload-admission.js';
import { HELD_ANEW, UPLOADS_FOLDER, UploadEntity } from './upload.entity.js';

// Each holds up to two parts in memory. The last places are kept for projects that have none.
const AT_ONCE = { anyProject: 16, newProject: 48 };
const PROGRESS_MS = 1000;

const CUT_SHORT = {
  code: 'incomplete_body',
  message: 'Not all of the file arrived. Upload it again.',
};

/** Stores a file as it arrives, and makes it a submission once it is whole. */
@Injectable()
export class UploadReceiver {
  /** The project of each upload that is arriving here. */
  private readonly arriving: number[] = [];

  constructor(
    private readonly database: Database,
    private readonly objects: ObjectStore,
    private readonly actions: Actions,
    private readonly idempotency: Idempotency,
    private readonly lifetime: Lifetime,
    private readonly admission: UploadAdmission,
    private readonly changesets: ChangesetQueue,
    private readonly readings: ReadingQueue,
    private readonly settings: IntakeSettings,
  ) {}

  /** Returns the upload's id. By then the file is durable, and will be read. */
  async receive(tenant: Tenant, wish: UploadWish, body: AsyncIterable<Buffer>): Promise<string> {
    const { arriving } = this;
    const { id } = tenant.project;
    if (arriving.length >= (arriving.includes(id) ? AT_ONCE.anyProject : AT_ONCE.newProject))
      throw new TooMany('too_many_uploads', 'Too many files are being uploaded at once.', 5);
    arriving.push(id);
    try {
      const upload = await this.open(tenant, wish);
      return await this.complete(tenant, wish, upload, body).catch(async (error: unknown) => {
        await this.drop(upload, error).catch(() => undefined);
        throw error;
      });
    } finally {
      arriving.splice(arriving.indexOf(id), 1);
    }
  }

  /** For the uploads of a replica that died while they arrived. */
  async endAbandoned(): Promise<void> {
    await this.database.acrossProjects((tx) =>
      tx.run(
        `UPDATE uploads SET status = 'ended', failure = $1 WHERE status = 'receiving' AND held_until < now()`,
        [JSON.stringify(CUT_SHORT)],
      ),
    );
  }

  private async open(tenant: Tenant, wish: UploadWish): Promise<UploadEntity> {
    const { project, actor } = tenant;
    try {
      await this.database.inProject(project.id, async (tx) => {
        await this.admission.requireRoom(tx);
        await this.admission.admit(tx, project, wish);
      });
    } catch (error) {
      // What a repeat is refused for may be just what its first request did.
      if (!(await this.idempotency.isKnown(actor))) throw error;
    }
    const id = randomUUID();
    return this.database.inProject(project.id, async ({ manager }) => {
      await manager.insert(UploadEntity, {
        id,
        projectId: project.id,
        name: wish.name,
        status: 'receiving',
        folder: `${UPLOADS_FOLDER}/${project.id}/${id}`,
        options: wish.options,
        replaces: wish.replaces ?? null,
        heldUntil: () => HELD_ANEW,
      });
      return manager.findOneByOrFail(UploadEntity, { id });
    });
  }

  private async complete(
    tenant: Tenant,
    wish: UploadWish,
    upload: UploadEntity,
    body: AsyncIterable<Buffer>,
  ): Promise<string> {
    const { project, actor } = tenant;
    const showing = setInterval(
      () => this.lifetime.background('Noting an upload', () => this.showProgress(upload)),
      PROGRESS_MS,
    );
    await storeInParts(this.objects, upload.folder, body, (piece) => {
      upload.bytes += piece.length;
      actor.idempotency?.fingerprint.update(piece);
    }).finally(() => clearInterval(showing));

    const { id } = await this.database.inProject(project.id, (tx) =>
      this.actions.perform(
        tx,
        actor,
        () => this.register(tx, tenant, wish, upload),
        ({ submission }) => ({
          action: 'submission.received',
          project: project.id,
          details: {
            submission,
            upload: upload.id,
            bytes: upload.bytes,
            dry_run: wish.dryRun,
            load: wish.load,
          },
        }),
      ),
    );
    if (id === upload.id) this.readings.wake();
    else await this.drop(upload);
    return id;
  }

  private async showProgress({ id, projectId, bytes }: UploadEntity): Promise<void> {
    await this.database.inProject(projectId, ({ manager }) =>
      manager.update(
        UploadEntity,
        { id, status: 'receiving' },
        { bytes, heldUntil: () => HELD_ANEW },
      ),
    );
  }

  private async register(
    tx: ProjectTransaction,
    tenant: Tenant,
    wish: UploadWish,
    { id, bytes }: UploadEntity,
  ): Promise<{ id: string; submission: number }> {
    const { project, actor } = tenant;
    await lockStaging(tx);
    const submission = await insertSubmission(tx, tenant, {
      ...(await this.admission.admit(tx, project, wish)),
      folder: newSubmissionFolder(project.id),
      chunkSize: this.settings.chunkOperations,
      chunkSizes: [],
      dryRun: wish.dryRun,
      load: wish.load ?? null,
      reading: true,
    });
    const { affected } = await tx.manager.update(
      UploadEntity,
      { id, status: 'receiving' },
      { status: 'reading', bytes, submission: submission.number, heldUntil: () => 'now()' },
    );
    if (!affected) throw new Refusal('unavailable', CUT_SHORT.code, CUT_SHORT.message);
    if (wish.dryRun) await this.changesets.discard(tx, [submission], 'dry_run', actor.id);
    else if (wish.load)
      await this.changesets.enqueue(tx, [submission], {
        action: 'load',
        allowEmpty: false,
        requestedBy: actor.id,
      });
    return { id, submission: submission.number };
  }

  /** With no `cause` it was a repeat, which leaves no trace. */
  private async drop({ id, projectId, folder }: UploadEntity, cause?: unknown): Promise<void> {
    // A lost connection can hide a commit, so the file stays unless the row says otherwise.
    const where = { id, status: 'receiving' } as const;
    const failure =
      cause instanceof Refusal ? { code: cause.code, message: cause.message } : CUT_SHORT;
    const { affected } = await this.database.inProject<{ affected?: number | null }>(
      projectId,
      ({ manager }) =>
        cause
          ? manager.update(UploadEntity, where, { status: 'ended', failure })
          : manager.delete(UploadEntity, where),
    );
    if (affected) await this.objects.removeFolder(folder);
  }
}
