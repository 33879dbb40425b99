export { GDC_INDEXES, gdcViews } from './documents.js';
export type { GdcIndex, GdcViews } from './documents.js';
export { gdcPath, gdcSelection } from './selection.js';
export { scoredGenes } from './scored-genes.js';
