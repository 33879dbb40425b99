import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { COMMIT_MODES, Refusal, TooMany, invalidInput } from '#contracts';
import type { LoadMode, Project, ReadOptions } from '#contracts';
import type { ProjectTransaction } from '#platform';
import { checkReadOptions } from '#tables';
import { stagingArea } from '../changesets/changeset-queue.js';
import { ChangesetEntity } from '../changesets/changeset.entity.js';
import { notWithdrawable } from '../changesets/changesets.service.js';
import { ProjectDictionaries } from '../submissions/project-dictionaries.js';
import type { ProjectDictionary } from '../submissions/project-dictionaries.js';
import { requireSubmission } from '../submissions/submission-reader.js';
import { atomicKind } from '../submissions/submission.entity.js';
import type { SubmissionEntity } from '../submissions/submission.entity.js';
import { UploadEntity } from './upload.entity.js';

const MOST_UNREAD_PER_PROJECT = 20;

export interface UploadWish {
  name: string;
  options: ReadOptions;
  dryRun: boolean;
  replaces?: number;
  /** Makes it a file set. */
  load?: LoadMode;
}

/** Refuses an upload that could not succeed: before its file is sent, and again once it has come. */
@Injectable()
export class UploadAdmission {
  constructor(private readonly dictionaries: ProjectDictionaries) {}

  async requireRoom({ manager, projectId }: ProjectTransaction): Promise<void> {
    const status = In(['receiving', 'reading']);
    if ((await manager.countBy(UploadEntity, { projectId, status })) < MOST_UNREAD_PER_PROJECT)
      return;
    const message = `The project has ${MOST_UNREAD_PER_PROJECT} uploads that are not yet read, which is the limit.`;
    throw new TooMany('backlog_full', message, 5);
  }

  async admit(
    tx: ProjectTransaction,
    project: Project,
    wish: UploadWish,
  ): Promise<Pick<SubmissionEntity, 'dictionaryHash' | 'atomic'>> {
    const current = await this.dictionaries.find(project.id);
    if (wish.load) {
      checkReadOptions(wish.options);
      if (!wish.dryRun) await requireIdle(tx);
      checkMode(wish.load, current);
      return { dictionaryHash: '', atomic: 'dataset' };
    }
    if (!current) {
      const message =
        'The project has no dictionary to check a table against. Load a file set into it first.';
      throw new Refusal('conflict', 'no_dictionary', message);
    }
    checkReadOptions(wish.options, current.dictionary);
    if (wish.replaces) await requireReplaceable(tx, wish.replaces, wish.dryRun);
    return { dictionaryHash: current.hash, atomic: atomicKind(current.dictionary) };
  }
}

function checkMode(mode: LoadMode, current: ProjectDictionary | undefined): void {
  if (current && !current.dictionary.dataset) {
    const message = `The project uses the dictionary ${current.dictionary.name}. A file set needs a project that was created with none.`;
    throw new Refusal('conflict', 'wrong_dictionary', message);
  }
  if (mode === 'create' && current) {
    const message = 'The project already has a dataset. Use the mode overwrite or append.';
    throw new Refusal('conflict', 'dataset_exists', message);
  }
  if (mode === 'append' && !current) {
    const message = 'The project has no dataset to append to. Use the mode create.';
    throw new Refusal('conflict', 'no_dataset', message);
  }
}

/** A load may change the dictionary that other work was checked against, and a failed commit returns to staging. */
async function requireIdle(tx: ProjectTransaction): Promise<void> {
  const { manager, projectId } = tx;
  const action = In(['load', ...COMMIT_MODES]);
  if (await manager.existsBy(ChangesetEntity, { projectId, status: 'pending', action })) {
    const message = 'Another load or a commit of the project is under way. Wait until it is done.';
    throw new Refusal('conflict', 'load_under_way', message);
  }
  const [staged] = await stagingArea(tx);
  if (!staged) return;
  const message = `Submission ${staged.number} is still in the staging area. Commit or reject it first.`;
  throw new Refusal('conflict', 'staging_not_empty', message);
}

async function requireReplaceable(
  tx: ProjectTransaction,
  number: number,
  dryRun: boolean,
): Promise<void> {
  if (dryRun)
    throw invalidInput('invalid_request', [
      { at: 'replaces', message: 'A dry run replaces nothing.' },
    ]);
  const replaced = await requireSubmission(tx, number);
  const isGone = replaced.state === 'rejected' || replaced.state === 'expired';
  if (replaced.changesetId && !isGone) throw notWithdrawable(replaced);
}
