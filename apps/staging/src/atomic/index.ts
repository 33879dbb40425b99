import type { Feature } from '#platform';
import { AtomicCommits } from './atomic-commits.js';
import { ChangesetFindingsController } from './findings.controller.js';
import { GraphCommits } from './graph-commits.js';

export const atomicCommits: Feature = {
  controllers: [ChangesetFindingsController],
  providers: [AtomicCommits, GraphCommits],
};
