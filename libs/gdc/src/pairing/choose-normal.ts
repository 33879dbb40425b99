import { FLAG_ENDINGS, namedRecord } from './pair.js';
import type { Pair, Strategy } from './pair.js';
import { normalTypeOf, rankOfNormal } from './sample-kinds.js';
import type { SequencedAliquot } from './sequenced-aliquots.js';

export type Choice = Pick<Pair, 'normal' | 'rule' | 'reason'>;

/** `normals` are a case's for one strategy, at least one, in the order in which they were submitted. */
export function chooseNormal(
  normals: SequencedAliquot[],
  strategy: Strategy,
  signOfBloodCancer: string | undefined,
): Choice {
  const choose = (normal: SequencedAliquot, rule: Pair['rule'], reason: string): Choice => ({
    normal: namedRecord(normal),
    rule,
    reason,
  });
  if (normals.length === 1)
    return choose(normals[0]!, 'only_normal', `It is the case's only normal for ${strategy}.`);

  const flag = `selected_normal_${FLAG_ENDINGS[strategy]}`;
  const selected = normals.filter(({ properties }) => properties[flag] === true);
  if (selected.length === 1) {
    const reason = `Of ${normals.length} normals, it alone has ${flag}.`;
    return choose(selected[0]!, 'selected_normal', reason);
  }

  const ranked = (selected.length > 0 ? selected : normals)
    .map((normal) => ({ normal, ...bestType(normal, signOfBloodCancer !== undefined) }))
    .sort((a, b) => a.rank - b.rank);
  const { normal, type = 'an unlisted sample type', rank } = ranked[0]!;
  const among = `Of ${ranked.length} normals ${selected.length > 0 ? 'with' : 'without'} ${flag}`;
  const cancer = signOfBloodCancer
    ? `with blood cancer (by ${signOfBloodCancer})`
    : 'without blood cancer';
  const reason = `${among}, ${type} ranks highest for a case ${cancer}.`;
  const tied = ranked.filter((each) => each.rank === rank).length;
  return tied === 1
    ? choose(normal, 'sample_type', reason)
    : choose(
        normal,
        'submitted_first',
        `${reason} Of the ${tied} that tie, it was submitted first.`,
      );
}

function bestType(
  { samples }: SequencedAliquot,
  hasBloodCancer: boolean,
): { type: string | undefined; rank: number } {
  return [...samples.map(normalTypeOf), undefined]
    .map((type) => ({ type, rank: rankOfNormal(type, hasBloodCancer) }))
    .sort((a, b) => a.rank - b.rank)[0]!;
}
