import type { Dictionary } from '#dictionary';
import type { LinkedRecord } from '#rules';
import { signOfBloodCancer } from './blood-cancer.js';
import { chooseNormal } from './choose-normal.js';
import type { Choice } from './choose-normal.js';
import { FLAG_ENDINGS, PAIRED_STRATEGIES, namedRecord } from './pair.js';
import type { CaseFamily, Pair, Strategy } from './pair.js';
import { tissuesOf } from './sample-kinds.js';
import type { Tissue } from './sample-kinds.js';
import { sequencedAliquots } from './sequenced-aliquots.js';
import type { SequencedAliquot } from './sequenced-aliquots.js';

export interface Pairing {
  /** One for each tumour aliquot and strategy. */
  pairs: Pair[];
  /** Sequenced aliquots that are not known to be tumour or normal, and so are in no pair. */
  unclear: LinkedRecord[];
}

/** A pair that is fixed stays as it is, whatever the records say now. */
export function pairCase(family: CaseFamily, dictionary: Dictionary): Pairing {
  const aliquots = sequencedAliquots(family, dictionary);
  const sign = aliquots.length > 2 ? signOfBloodCancer(family) : undefined;
  const pairs: Pair[] = [];
  const unclear = new Set<LinkedRecord>();
  for (const strategy of PAIRED_STRATEGIES) {
    const sequenced = aliquots.filter(({ strategies }) => strategies.has(strategy));
    const thatAre = (tissue: Tissue | undefined): SequencedAliquot[] =>
      sequenced.filter((aliquot) => tissueOf(aliquot, strategy) === tissue);
    for (const aliquot of thatAre(undefined)) unclear.add(aliquot);

    const normals = thatAre('normal');
    const choice = normals.length > 0 ? chooseNormal(normals, strategy, sign) : undefined;
    const byTumor = new Map<string, Pair>();
    for (const tumor of thatAre('tumor')) {
      const names = { case: namedRecord(family), strategy, tumor: namedRecord(tumor) };
      byTumor.set(tumor.id, {
        ...names,
        ...choiceFor(tumor, strategy, choice),
        provisional: true,
        commit: null,
      });
    }
    for (const pair of family.fixedPairs ?? [])
      if (pair.strategy === strategy) byTumor.set(pair.tumor.id, pair);
    for (const pair of byTumor.values()) pairs.push(pair);
  }
  return { pairs, unclear: [...unclear] };
}

/** Where its samples do not say, a flag does. */
function tissueOf(
  { samples, properties }: SequencedAliquot,
  strategy: Strategy,
): Tissue | undefined {
  const said = new Set(samples.flatMap(tissuesOf));
  if (said.size === 0) {
    if (properties[`selected_normal_${FLAG_ENDINGS[strategy]}`] === true) said.add('normal');
    if (properties[`no_matched_normal_${FLAG_ENDINGS[strategy]}`] === true) said.add('tumor');
  }
  return said.size === 1 ? [...said][0] : undefined;
}

function choiceFor(tumor: LinkedRecord, strategy: Strategy, choice: Choice | undefined): Choice {
  const flag = `no_matched_normal_${FLAG_ENDINGS[strategy]}`;
  const isFlagged = tumor.properties[flag] === true;
  if (choice) {
    const ignored = isFlagged ? ` ${flag} counts only where there is no normal.` : '';
    return { ...choice, reason: choice.reason + ignored };
  }
  return {
    normal: null,
    rule: isFlagged ? 'no_matched_normal' : 'unpaired',
    reason: `The case has no normal for ${strategy}, and the tumour ${isFlagged ? 'has' : 'lacks'} ${flag}.`,
  };
}
