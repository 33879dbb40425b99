import { setTimeout } from 'node:timers/promises';
import { Counter, Gauge, Histogram, Registry } from 'prom-client';

type Labels = Record<string, string | number>;
export type Reading = Labels & { value: number };
type Reader = () => Promise<Reading[]>;

const LONGEST_READING_MS = 4000;
const SECONDS = [0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 150, 600];

/** The metrics of one process, which embedded services share. */
export class MetricsRegistry extends Registry {
  readonly readers = new Map<string, Reader[]>();
}

/** Declares one service's metrics. No label names a tenant, so the series stay few. */
export class Metrics {
  constructor(
    private readonly service: string,
    private readonly registry: MetricsRegistry,
  ) {}

  /** Each of `series` is there from the start, so that `rate` sees its first rise. */
  counter(
    name: string,
    help: string,
    series: Labels[] = [{}],
  ): (amount: number, labels?: Labels) => void {
    const counter = this.declare(Counter, { name, help }, Object.keys(series[0]!));
    const add = (amount: number, labels?: Labels): void =>
      counter.inc({ ...labels, service: this.service }, amount);
    for (const labels of series) add(0, labels);
    return add;
  }

  durations(
    name: string,
    help: string,
    labelNames: string[] = [],
  ): (seconds: number, labels?: Labels) => void {
    const histogram = this.declare(Histogram, { name, help, buckets: SECONDS }, labelNames);
    if (labelNames.length === 0) histogram.zero({ service: this.service });
    return (seconds, labels) => histogram.observe({ ...labels, service: this.service }, seconds);
  }

  /** Read at each scrape. A reading that fails or hangs is left out, and the others still arrive. */
  gauge(
    name: string,
    help: string,
    read: () => Promise<number | Reading[]>,
    labelNames: string[] = [],
  ): void {
    const readers = this.registry.readers.get(name) ?? [];
    this.registry.readers.set(name, readers);
    readers.push(async () => {
      const late = setTimeout(LONGEST_READING_MS, [], { ref: false });
      const result = await Promise.race([read().catch(() => []), late]);
      const readings = typeof result === 'number' ? [{ value: result }] : result;
      return readings.map((reading) => ({ ...reading, service: this.service }));
    });
    const collect = async (): Promise<void> => {
      const readings = (await Promise.all(readers.map((reader) => reader()))).flat();
      gauge.reset();
      for (const { value, ...labels } of readings) gauge.set(labels, value);
    };
    const gauge = this.declare(Gauge, { name, help, collect }, labelNames);
  }

  private declare<Options extends { name: string }, Metric>(
    type: new (options: Options) => Metric,
    options: Options,
    labelNames: string[],
  ): Metric {
    return (
      (this.registry.getSingleMetric(options.name) as Metric | undefined) ??
      new type({ ...options, labelNames: ['service', ...labelNames], registers: [this.registry] })
    );
  }
}
