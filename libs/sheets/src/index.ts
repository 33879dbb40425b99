export * from './csv/csv-lines.js';
export * from './reports/index.js';
export * from './tables/index.js';
export * from './workbook/index.js';
