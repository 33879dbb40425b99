/** Admits work in order of arrival while its total weight fits. */
export class Semaphore {
  private used = 0;
  private readonly waiting: { weight: number; admit: () => void }[] = [];

  constructor(private readonly capacity: number) {}

  async run<Result>(work: () => Promise<Result>, wantedWeight = 1): Promise<Result> {
    const weight = Math.min(wantedWeight, this.capacity);
    await new Promise<void>((admit) => {
      this.waiting.push({ weight, admit });
      this.admitWaiting();
    });
    try {
      return await work();
    } finally {
      this.used -= weight;
      this.admitWaiting();
    }
  }

  private admitWaiting(): void {
    while (this.waiting[0] && this.used + this.waiting[0].weight <= this.capacity) {
      const { weight, admit } = this.waiting.shift()!;
      this.used += weight;
      admit();
    }
  }
}
