export * from './bam-header.js';
export * from './bed-file.js';
export { isPlaceholder, typeWith } from './check.js';
export type { CheckContext, Fault, ReadinessCheck, Subject } from './check.js';
export * from './checks.js';
export { GENOME_BUILDS, genomeBuildNamed } from './genome-builds.js';
export type { GenomeBuild } from './genome-builds.js';
export { PAIRING_READS } from './pairing-checks.js';
export { platformUnit } from './read-group-checks.js';
