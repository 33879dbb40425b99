export * from './limits.js';
export * from './model.js';
export { legalSheetName } from './sheet-names.js';
export { fitsNumberCell } from './stored-values.js';
export * from './workbook-stream.js';
export * from './zip-stream.js';
