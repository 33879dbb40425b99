export * from './finding-groups.js';
export { reportCsv } from './finding-lines.js';
export * from './marked-workbook.js';
export * from './report.js';
