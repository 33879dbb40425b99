import fc from 'fast-check';

// The same cases on every run. Set TEST_SEED to explore others.
export const SEED = Number(process.env.TEST_SEED ?? 20261220);

fc.configureGlobal({ seed: SEED });
