import { setTimeout } from 'node:timers/promises';
import type { ApiClient } from '#apps/launcher';
import { SMALL_SAMPLES, newProject } from './measurements.js';
import { against, inMilliseconds, percentile, report, secondsSince } from './report.js';
import { payload, payloads } from './workload.js';

const IDLE_ROUNDS = 25;
const PAUSE_MS = 1000;
const TARGET = 5;

type Timing = Record<'checked' | 'searchable', number>;

/** A tenant that keeps submitting and committing 100 samples. */
class SmallTenant {
  private submissions = 0;

  constructor(
    private readonly api: ApiClient,
    private readonly project: number,
  ) {}

  async timeWhile(goesOn: (rounds: number) => boolean): Promise<Timing[]> {
    const timings: Timing[] = [];
    while (goesOn(timings.length)) {
      await setTimeout(PAUSE_MS);
      timings.push(await this.round());
    }
    return timings;
  }

  async timeDuring(work: Promise<unknown>): Promise<Timing[]> {
    let running = true;
    const stop = work.finally(() => (running = false));
    const [timings] = await Promise.all([this.timeWhile(() => running), stop]);
    return timings;
  }

  private async round(): Promise<Timing> {
    const { api, project } = this;
    const body = payload(this.submissions * SMALL_SAMPLES, SMALL_SAMPLES);
    const start = performance.now();
    await api.post(`/submit/${project}`, body);
    const { passed } = await api.get<{ passed: number }>(
      `/api/v1/projects/${project}/submissions/${++this.submissions}?wait=60`,
    );
    if (passed !== SMALL_SAMPLES) throw new Error(`${passed} samples passed`);
    const checked = secondsSince(start);
    await api.untilSearchable(project, await api.commit(project, 'update'));
    return { checked, searchable: secondsSince(start) };
  }
}

/** How much a small submission is slowed by each stage of another tenant's load. */
export async function measureNeighbour(api: ApiClient, samples: number): Promise<void> {
  const small = new SmallTenant(api, await newProject(api));
  const [large, bodies] = [await newProject(api), payloads(samples)];
  const idle = await small.timeWhile((rounds) => rounds < IDLE_ROUNDS);
  const send = async (): Promise<void> => {
    for (const body of bodies) await api.post(`/submit/${large}`, body);
  };
  const stages = {
    sends: await small.timeDuring(send()),
    commits: await small.timeDuring(api.commit(large, 'update')),
    'is indexed': await small.timeDuring(api.untilSearchable(large, 1)),
  };

  for (const until of ['checked', 'searchable'] as const) {
    const at = (timings: Timing[], share: number): number =>
      percentile(
        timings.map((each) => each[until]),
        share,
      );
    const baseline = at(idle, 0.5);
    report(`100 samples to ${until}, idle`, inMilliseconds(baseline));
    for (const [stage, timings] of Object.entries(stages)) {
      const [median, slow] = [at(timings, 0.5), at(timings, 0.95)];
      report(
        `  while another tenant ${stage}`,
        `${inMilliseconds(median)}${against(median / baseline, 'idle', TARGET)}; 95th percentile of ${timings.length}: ${(slow / baseline).toFixed(2)} x`,
      );
    }
  }
}
