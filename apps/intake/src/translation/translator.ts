import { Injectable } from '@nestjs/common';
import type { OnApplicationShutdown } from '@nestjs/common';
import { Refusal } from '#contracts';
import { Bodies, DictionaryThreads, SMALL_BODY_BYTES, StagingPeer } from '#platform';
import { IntakeSettings } from '../intake-settings.js';
import { translate } from './translate.js';
import type { FrontDoor, Outcome, Request, Translation } from './translate.js';

const TRANSLATING = { entry: new URL('./translate-thread.js', import.meta.url), work: translate };

/** A large body is translated on a thread, since it would hold up every other tenant's request. */
@Injectable()
export class Translator implements OnApplicationShutdown {
  private readonly small: DictionaryThreads<Request, Outcome>;
  private readonly large: DictionaryThreads<Request, Outcome>;

  constructor(
    staging: StagingPeer,
    private readonly bodies: Bodies,
    private readonly settings: IntakeSettings,
  ) {
    this.small = new DictionaryThreads(TRANSLATING, staging, 0, 'quick');
    this.large = new DictionaryThreads(TRANSLATING, staging, settings.intakeThreads, 'bulk');
  }

  async translate(frontDoor: FrontDoor, body: Buffer, dictionary: string): Promise<Translation> {
    const { maxOperations, maxTransactionEntities, chunkOperations: chunkSize } = this.settings;
    const mostOperations = typeof frontDoor === 'object' ? maxTransactionEntities : maxOperations;
    const request = { frontDoor, body, json: this.bodies.jsonLimits, mostOperations, chunkSize };
    const threads = body.length > SMALL_BODY_BYTES ? this.large : this.small;
    const outcome = await threads.run(request, dictionary);
    if ('chunks' in outcome) return outcome;
    throw new Refusal(outcome.kind, outcome.code, outcome.message, outcome.faults);
  }

  onApplicationShutdown(): Promise<void> {
    return this.large.stop();
  }
}
