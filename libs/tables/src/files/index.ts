export * from './open-path.js';
export { openSheets } from './open-sheets.js';
export type { ClosableFile } from './open-sheets.js';
export * from './sheet.js';
export { bufferSource } from './content.js';
