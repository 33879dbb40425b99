export * from './archive.js';
export * from './compile.js';
export * from './genomics.js';
export * from './tar-gz.js';
export * from './templates.js';
