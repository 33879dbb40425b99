import { CASE_TYPE } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { pairCase, pairingTypes } from '../pairing/index.js';
import type { Pairing } from '../pairing/index.js';
import { nameOf } from './check.js';
import type { CheckContext, ReadinessCheck, Subject } from './check.js';

/** What must be read to pair each case. */
export const PAIRING_READS = {
  types: (dictionary: Dictionary): string[] =>
    pairingTypes(dictionary).length > 0 ? [CASE_TYPE] : [],
  below: pairingTypes,
  needs: 'fixedPairs',
} as const;

const pairings = new WeakMap<Subject, Pairing>();

function pairingOf(subject: Subject, { dictionary }: CheckContext): Pairing {
  if (!pairings.has(subject)) pairings.set(subject, pairCase(subject, dictionary));
  return pairings.get(subject)!;
}

const noMatchedNormal: ReadinessCheck = {
  code: 'NO_MATCHED_NORMAL',
  severity: 'warning',
  title: 'A tumour aliquot has no normal to be paired with',
  advice:
    'Submit a normal of the same strategy, or set the flag to have the tumour analysed alone.',
  ...PAIRING_READS,
  find: (subject, context) =>
    pairingOf(subject, context)
      .pairs.filter(({ rule }) => rule === 'unpaired')
      .map(({ tumor: { id, submitter_id }, reason }) => ({
        record: { id, type: 'aliquot', properties: { submitter_id } },
        message: reason,
      })),
};

const tissueUnclear: ReadinessCheck = {
  code: 'TUMOR_OR_NORMAL_UNCLEAR',
  severity: 'warning',
  title: 'A sequenced aliquot is not known to be tumour or normal',
  advice: "Make its sample's tissue_type and sample_type say which it is, and agree.",
  ...PAIRING_READS,
  find: (subject, context) =>
    pairingOf(subject, context).unclear.map((record) => ({
      record,
      message: `It is left out of the pairs of ${nameOf(subject)}.`,
    })),
};

export const PAIRING_CHECKS = [noMatchedNormal, tissueUnclear];
