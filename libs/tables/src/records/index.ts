export * from './check-file.js';
export * from './file-reading.js';
export * from './in-chunks.js';
export { isCodeFence, repeatsHeader } from './odd-rows.js';
export * from './read-options.js';
export type { ReadingPlan } from './reading-plan.js';
export * from './refusal-findings.js';
