// Sums Jest's reports. The arguments name the steps that failed.
import { readFileSync, readdirSync } from 'node:fs';

const failedSteps = process.argv.slice(2);
const reportedFailures = new Map();
let passed = 0;
for (const file of readdirSync('.reports').filter((name) => name.endsWith('.json'))) {
  const report = JSON.parse(readFileSync(`.reports/${file}`, 'utf8'));
  passed += report.numPassedTests;
  // A skipped test is a failure here.
  const failures = report.numTotalTests - report.numPassedTests + report.numRuntimeErrorTestSuites;
  reportedFailures.set(file.replace('.json', ''), failures);
}

// A step that failed with no failing test to show for it counts as one failure.
const unexplained = failedSteps.filter((step) => !reportedFailures.get(step)).length;
const failed = [...reportedFailures.values()].reduce((sum, count) => sum + count, unexplained);
if (failedSteps.length > 0) console.log(`Failed steps: ${failedSteps.join(', ')}`);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
