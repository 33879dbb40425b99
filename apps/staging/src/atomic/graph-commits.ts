import { Injectable } from '@nestjs/common';
import { chunkObject } from '#contracts';
import type { ChunkPart, Finding, LedgerFinding, TransactionRequest } from '#contracts';
import { packJsonSync } from '#formats';
import { ObjectStore } from '#platform';
import type { ProjectTransaction } from '#platform';
import { mergeDrafts } from '#rules';
import type { Draft } from '#rules';
import type { StagedChunkEntity } from '../changesets/changeset.entity.js';
import type { Decision } from '../changesets/decision.js';
import { DictionaryStore } from '../dictionaries/dictionary-store.js';
import { StagingSettings } from '../staging-settings.js';
import { insertEntry } from '../transactions/transaction-log.js';
import { TransactionRunner, readStanding } from '../transactions/transaction-runner.js';
import type { AtomicChangeset } from './atomic-request.js';

// They are checked together in memory. A draft is several times the size of the row it came from.
const MOST_DRAFT_BYTES = 128 * 2 ** 20;
const MOST_DRAFTS = 200_000;

/** Commits the uploads of a project with a graph dictionary, as one transaction. */
@Injectable()
export class GraphCommits {
  constructor(
    private readonly objects: ObjectStore,
    private readonly dictionaries: DictionaryStore,
    private readonly runner: TransactionRunner,
    private readonly settings: StagingSettings,
  ) {}

  async write(
    tx: ProjectTransaction,
    changeset: AtomicChangeset,
    chunks: StagedChunkEntity[],
  ): Promise<Decision> {
    const standing = await readStanding(tx);
    if (!standing.dictionaryHash) return { failure: 'dictionary_changed' };
    const dictionary = await this.dictionaries.load(tx, standing.dictionaryHash);
    const staged = await this.readChunks(chunks);
    if (!staged) return { failure: 'too_large' };
    const drafts = mergeDrafts(dictionary, staged.drafts);
    const known = drafts.map((draft) => staged.findings.get(placeOf(draft)) ?? []);

    const request: TransactionRequest = {
      intent: 'upsert',
      dryRun: changeset.action === 'discard',
      dialect: dictionary.graph!.dialect,
      bulk: false,
      sources: [{ name: null, operations: drafts.length, mayBeEmpty: true }],
      steward: changeset.atomic.steward,
    };
    const { submissions, requested_by: committedBy } = changeset;
    const { ending, commit } = await this.runner.run(tx, standing, {
      request,
      checked: {
        drafts,
        findings: known.flatMap((own, position) => own.map((each) => ({ ...each, position }))),
      },
      origin: { changesetId: changeset.changeset, submissions, committedBy },
    });
    const findings = ending.outcome.records.flatMap(({ faults = [] }, index) => {
      const { submission, position, type } = drafts[index]!;
      // The record's own faults come first, and intake has them already.
      return faults
        .slice(known[index]!.length)
        .map((fault): LedgerFinding => ({ ...fault, type, position, submission: submission! }));
    });
    if (ending.state !== 'SUCCEEDED') return { failure: 'invalid_records', findings };
    if (commit) {
      const documents = packJsonSync([{ name: null, format: 'json', text: '[]' }]).toString(
        'base64',
      );
      await insertEntry(tx, { request, documents, actor: { id: committedBy } }, ending);
    }
    return { commit, findings };
  }

  /** Undefined where they are too many. */
  private async readChunks(
    chunks: StagedChunkEntity[],
  ): Promise<{ drafts: Draft[]; findings: Map<string, Finding[]> } | undefined> {
    const drafts: Draft[] = [];
    const findings = new Map<string, Finding[]>();
    let room = Math.max(MOST_DRAFT_BYTES, 2 * this.settings.maxBodyBytes);
    const read = async <Item>(chunk: StagedChunkEntity, part: ChunkPart): Promise<Item[]> => {
      const bytes = await this.objects.get(chunkObject(chunk, part));
      room -= bytes.length;
      return JSON.parse(bytes.toString()) as Item[];
    };
    for (const chunk of chunks) {
      const { submission, counts } = chunk;
      for (const draft of await read<Draft>(chunk, 'drafts')) drafts.push({ ...draft, submission });
      const hasFindings = counts!.errors + counts!.warnings > 0;
      for (const finding of hasFindings ? await read<Finding>(chunk, 'findings') : []) {
        const place = placeOf({ submission, position: finding.position });
        if (!findings.get(place)?.push(finding)) findings.set(place, [finding]);
      }
      if (room < 0 || drafts.length > MOST_DRAFTS) return undefined;
    }
    return { drafts, findings };
  }
}

function placeOf({ submission, position }: Pick<Draft, 'submission' | 'position'>): string {
  return `${submission} ${position}`;
}
