export * from './infer-dataset.js';
export type { DatasetDraft, EntityDraft, FieldDraft } from './draft.js';
