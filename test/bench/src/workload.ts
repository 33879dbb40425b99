import { syntheticSample } from '#biobank';
import type { WireRecord } from '#biobank';

export const SAMPLES_PER_SUBMISSION = 10_000;
export const CHANGED_EVERY = 100;

type SampleAt = (index: number) => WireRecord;

export function changedSample(index: number): WireRecord {
  const sample = syntheticSample(index);
  return index % CHANGED_EVERY === 0
    ? { ...sample, storageTemperature: 'Other', preservationType: 'N/A' }
    : sample;
}

export function payload(
  first: number,
  count: number,
  sampleAt: SampleAt = syntheticSample,
): Buffer {
  const samples = Array.from({ length: count }, (_, offset) => ({
    op: 'Submit',
    sample: sampleAt(first + offset),
  }));
  return Buffer.from(JSON.stringify({ samples }));
}

function inBatches(total: number, batch: (first: number, count: number) => Buffer): Buffer[] {
  return Array.from({ length: Math.ceil(total / SAMPLES_PER_SUBMISSION) }, (_, number) => {
    const first = number * SAMPLES_PER_SUBMISSION;
    return batch(first, Math.min(SAMPLES_PER_SUBMISSION, total - first));
  });
}

export function payloads(total: number, sampleAt?: SampleAt): Buffer[] {
  return inBatches(total, (first, count) => payload(first, count, sampleAt));
}

/** The same samples as COPY text of `(project, key, jsonb)`, in key order. */
export function floorRows(total: number): Buffer[] {
  return inBatches(total, (first, count) => {
    const samples = Array.from({ length: count }, (_, offset) => syntheticSample(first + offset));
    return Buffer.from(
      samples
        .map(
          (each) => `1\t${each.individualReferenceId}/${each.barcode}\t${JSON.stringify(each)}\n`,
        )
        .join(''),
    );
  });
}
