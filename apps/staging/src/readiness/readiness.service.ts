import { Injectable } from '@nestjs/common';
import { Refusal } from '#contracts';
import { didYouMean } from '#dictionary';
import type { Dictionary } from '#dictionary';
import {
  PAIRING_READS,
  READINESS_CHECKS,
  namedRecord,
  pairCase,
  platformUnit,
  typeWith,
} from '#gdc';
import type { CheckContext, Pair } from '#gdc';
import { Database, Semaphore } from '#platform';
import type { Page, PageQuery, ProjectTransaction } from '#platform';
import { quote } from '#rules';
import { newestCommit } from '../commits/commit.entity.js';
import { findProjectDictionary } from '../dictionaries/dictionary-queries.js';
import { DictionaryStore } from '../dictionaries/dictionary-store.js';
import { LifeSteps } from '../life/life-steps.js';
import type { Verdict } from '../life/life-steps.js';
import { kitNames } from './capture-kits.js';
import { FileFacts } from './file-facts.js';
import { fixPairs } from './fixed-pairs.js';
import type { PlatformUnitView, ReadinessFinding, ReadinessReport } from './readiness.dto.js';
import { BLOCKING_CHECKS, countOf, findingOf, runChecks, verdictOf } from './report.js';
import { surveyPage } from './survey-page.js';
import { Survey } from './survey.js';

/** Each holds a connection for as long as its project takes to read. */
const SURVEYS_AT_ONCE = 4;

/** Stands in for a dictionary that is no graph: no check applies to it. */
const NO_TYPES: Dictionary = { name: '', version: '', types: {}, code_lists: {} };

@Injectable()
export class ReadinessService {
  private readonly places = new Semaphore(SURVEYS_AT_ONCE);
  private readonly turns = new Map<number, Semaphore>();

  constructor(
    private readonly database: Database,
    private readonly dictionaries: DictionaryStore,
    private readonly files: FileFacts,
    steps: LifeSteps,
  ) {
    steps.add({ check: (tx) => this.verdict(tx), onSubmit: (tx) => this.fixAllPairs(tx) });
  }

  report(projectId: number): Promise<ReadinessReport> {
    return this.inSnapshot(projectId, async (survey) => {
      const checks = await runChecks(survey, READINESS_CHECKS, await contextOf(survey));
      const [errors, warnings] = [countOf(checks, 'error'), countOf(checks, 'warning')];
      return { ready: errors === 0, commit: survey.commit, errors, warnings, checks };
    });
  }

  findings(projectId: number, code: string, query: PageQuery): Promise<Page<ReadinessFinding>> {
    const check = READINESS_CHECKS.find((each) => each.code === code.toUpperCase());
    if (!check) {
      const codes = READINESS_CHECKS.map((each) => each.code);
      const message = `There is no check ${quote(code)}.${didYouMean(code, codes)}`;
      throw new Refusal('not_found', 'unknown_check', message);
    }
    return this.inSnapshot(projectId, async (survey) => {
      const context = await contextOf(survey);
      return surveyPage(survey, check, query, (each) => check.find(each, context).map(findingOf));
    });
  }

  pairs(projectId: number, query: PageQuery): Promise<Page<Pair>> {
    return this.inSnapshot(projectId, (survey) =>
      surveyPage(survey, PAIRING_READS, query, (each) => pairCase(each, survey.dictionary).pairs),
    );
  }

  platformUnits(projectId: number, query: PageQuery): Promise<Page<PlatformUnitView>> {
    return this.inSnapshot(projectId, (survey) =>
      surveyPage(survey, { types: typeWith('read_group') }, query, (group) => [
        { ...namedRecord(group), platform_unit: platformUnit(group) },
      ]),
    );
  }

  private async verdict(tx: ProjectTransaction): Promise<Verdict> {
    const survey = await this.surveyOf(tx);
    return verdictOf(await runChecks(survey, BLOCKING_CHECKS, await contextOf(survey)));
  }

  private async fixAllPairs(tx: ProjectTransaction): Promise<void> {
    const survey = await this.surveyOf(tx);
    for await (const { subjects } of survey.batches([PAIRING_READS])) {
      const pairs = subjects.flatMap((each) => pairCase(each, survey.dictionary).pairs);
      await fixPairs(tx, pairs, survey.commit);
    }
  }

  /** A project takes one place at a time, so that it cannot keep the others waiting. */
  private inSnapshot<Result>(
    projectId: number,
    work: (survey: Survey) => Promise<Result>,
  ): Promise<Result> {
    const turn = this.turns.get(projectId) ?? new Semaphore(1);
    this.turns.set(projectId, turn);
    const run = (): Promise<Result> =>
      this.database.snapshotInProject(projectId, async (tx) => work(await this.surveyOf(tx)));
    return turn.run(() => this.places.run(run));
  }

  private async surveyOf(tx: ProjectTransaction): Promise<Survey> {
    const reference = await findProjectDictionary(tx);
    const dictionary = reference && (await this.dictionaries.load(tx, reference.hash));
    return new Survey(
      tx,
      dictionary?.graph ? dictionary : NO_TYPES,
      await newestCommit(tx),
      this.files,
    );
  }
}

async function contextOf({ tx, dictionary }: Survey): Promise<CheckContext> {
  return { dictionary, kits: await kitNames(tx) };
}
