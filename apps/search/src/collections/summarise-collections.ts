import { setImmediate } from 'node:timers/promises';
import { BIOBANK, CellTally } from '#biobank';
import type { Step, Summary } from '../store/summary.js';
import { CellChanges } from './cell-changes.js';
import { COLLECTION_TABLES } from './collection-tables.js';
import { factStatements, touchedDonors } from './fact-changes.js';
import { FACT_TABLES, gatherFacts } from './gather-facts.js';

const MOST_CELLS_IN_MEMORY = 100_000;

/** Moves the counts by what a step does to each donor that it touches. */
export async function summariseCollections(step: Step): Promise<Summary> {
  const clearing = Object.keys(step.afresh ? COLLECTION_TABLES : {}).map(
    (table) => `DELETE FROM ${table} WHERE project = ${step.project}`,
  );
  if (step.dictionary.model !== BIOBANK)
    return { note: () => Promise.resolve(), finish: () => Promise.resolve(clearing) };
  await step.connection.run(FACT_TABLES);
  return {
    note: (piece) => gatherFacts(step, piece),
    finish: async () => [...clearing, ...(await countCells(step)), ...factStatements(step)],
  };
}

async function countCells(step: Step): Promise<string[]> {
  const cells = await CellChanges.begin(step);
  if (step.redefined && !step.afresh) await cells.relabel();
  let tally = new CellTally();
  for await (const donors of touchedDonors(step)) {
    for (const [before, after] of donors) {
      tally.replaceDonor(before, after);
      if (tally.size < MOST_CELLS_IN_MEMORY) continue;
      cells.add(tally.changes());
      tally = new CellTally();
    }
    // So that no request waits long.
    await setImmediate();
  }
  cells.add(tally.changes());
  return cells.statements();
}
