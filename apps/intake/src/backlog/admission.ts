/** Operations that are received and not yet checked. */
export interface Backlog {
  own: number;
  total: number;
  /** How many projects have any. */
  projects: number;
}

export interface BacklogLimits {
  maxProjectBacklog: number;
  maxBacklog: number;
}

/**
 * Why a project must wait before it submits more, if it must. A full instance turns away only
 * the projects that hold an equal share or more, so a flood is refused and its neighbours are not.
 */
export function reasonToWait(
  { own, total, projects }: Backlog,
  { maxProjectBacklog, maxBacklog }: BacklogLimits,
): string | undefined {
  if (own >= maxProjectBacklog)
    return `The project has ${own} operations waiting to be checked, and its limit is ${maxProjectBacklog}.`;
  if (total >= maxBacklog && own >= maxBacklog / projects)
    return `The instance is at its limit of ${maxBacklog} operations waiting to be checked, and ${own} are this project's.`;
  return undefined;
}
