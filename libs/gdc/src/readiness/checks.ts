import type { ReadinessCheck } from './check.js';
import { CLINICAL_CHECKS } from './clinical-checks.js';
import { FASTQ_CHECKS } from './fastq-checks.js';
import { FILE_CHECKS } from './file-checks.js';
import { invalidCharacter } from './name-check.js';
import { PAIRING_CHECKS } from './pairing-checks.js';
import { READ_GROUP_CHECKS } from './read-group-checks.js';
import { ageOver90 } from './timeline-check.js';

/** In the order of a report: errors first. */
export const READINESS_CHECKS: ReadinessCheck[] = [
  ...CLINICAL_CHECKS,
  ageOver90,
  invalidCharacter,
  ...FILE_CHECKS,
  ...FASTQ_CHECKS,
  ...READ_GROUP_CHECKS,
  ...PAIRING_CHECKS,
].sort((a, b) => a.severity.localeCompare(b.severity));
