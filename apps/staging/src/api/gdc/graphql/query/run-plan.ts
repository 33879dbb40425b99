import { setImmediate } from 'node:timers/promises';
import type { Budget } from '../limits.js';
import type { Reading } from '../read/reading.js';
import type { Plan, Step } from './plan-query.js';

type Result = Record<string, unknown>;

// About what they take in memory, which is more than they take as JSON.
const OBJECT_BYTES = 64;
const VALUE_BYTES = 8;
const MS_BETWEEN_PAUSES = 10;

/**
 * Fills the reply a field at a time, for all objects at once. So a field that reads the database
 * does it once, however many objects hold it.
 */
export async function runPlan(plan: Plan, reading: Reading): Promise<Result> {
  const [data] = await new Run(reading).objects(plan, [{}]);
  return data!;
}

class Run {
  private readonly budget: Budget;
  private paused = performance.now();

  constructor(private readonly reading: Reading) {
    this.budget = reading.budget;
  }

  async objects(plan: Plan, sources: unknown[]): Promise<Result[]> {
    const groups = new Map<Step[], { sources: unknown[]; results: Result[] }>();
    const results = sources.map((source): Result => {
      const steps = plan.stepsFor(source);
      const group = groups.get(steps) ?? { sources: [], results: [] };
      const result = {};
      if (group.sources.push(source) === 1) groups.set(steps, group);
      group.results.push(result);
      return result;
    });
    for (const [steps, group] of groups) {
      for (const step of steps) {
        const values = await this.values(step, group.sources);
        group.results.forEach((result, index) => (result[step.key] = values[index] ?? null));
      }
    }
    return results;
  }

  private async values({ key, load, inner }: Step, sources: unknown[]): Promise<unknown[]> {
    await this.letOthersIn();
    const values: unknown[] = [];
    for (const value of await load(sources, this.reading)) {
      this.budget.bytes.spend(key.length + VALUE_BYTES + sizeOf(value));
      values.push(value);
    }
    if (!inner) return values;
    const results = await this.objects(inner, values.flat().filter(Boolean));
    let end = 0;
    return values.map((value) =>
      Array.isArray(value) ? results.slice(end, (end += value.length)) : value && results[end++],
    );
  }

  private async letOthersIn(): Promise<void> {
    if (performance.now() - this.paused < MS_BETWEEN_PAUSES) return;
    await setImmediate();
    this.budget.millisecondsLeft();
    this.paused = performance.now();
  }
}

/** An object's fields are charged for when they are filled. */
function sizeOf(value: unknown): number {
  if (typeof value === 'string') return value.length;
  if (Array.isArray(value)) return value.reduce((sum: number, item) => sum + 1 + sizeOf(item), 0);
  return typeof value === 'object' && value !== null ? OBJECT_BYTES : 0;
}
