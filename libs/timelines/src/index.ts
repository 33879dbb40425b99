export * from './cap-timeline.js';
export * from './days-between.js';
export { OLDEST_DAYS, OLDEST_YEARS, isTimelineField, kindOfField } from './fields.js';
export type { TimelineRecord } from './fields.js';
export * from './revealed-ages.js';
