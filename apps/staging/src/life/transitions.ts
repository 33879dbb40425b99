import { Refusal } from '#contracts';
import type { LifeAction, ProjectState } from '#contracts';

const TRANSITIONS: Record<LifeAction, { from: ProjectState[]; to: ProjectState; done: string }> = {
  review: { from: ['open'], to: 'review', done: 'put in review' },
  open: { from: ['review', 'submitted'], to: 'open', done: 'opened' },
  submit: { from: ['review'], to: 'submitted', done: 'submitted' },
  // Members go on with the next release at once.
  release: { from: ['open', 'review', 'submitted'], to: 'open', done: 'released' },
};

export const STATE_WORDS: Record<ProjectState, string> = {
  open: 'open',
  review: 'in review',
  submitted: 'submitted',
};

/** Refuses an action that does not lead on from `state`. */
export function stateAfter(action: LifeAction, state: ProjectState): ProjectState {
  const { from, to, done } = TRANSITIONS[action];
  if (from.includes(state)) return to;
  const message =
    state === to
      ? `The project is ${STATE_WORDS[state]} already.`
      : `The project is ${STATE_WORDS[state]}, and can be ${done} only when it is ${from.map((each) => STATE_WORDS[each]).join(' or ')}.`;
  throw new Refusal('conflict', 'wrong_state', message);
}
