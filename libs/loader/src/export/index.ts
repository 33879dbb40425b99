export * from './file-set-export.js';
