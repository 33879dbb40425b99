import { BIOBANK, CellTally } from '#biobank';
import type { Step, Summary } from '../store/summary.js';
import { CellChanges } from './cell-changes.js';
import { COLLECTION_TABLES } from './collection-tables.js';
import { FactChanges } from './fact-changes.js';

const MOST_CELLS_IN_MEMORY = 100_000;

/** Moves the counts by what a step does to each donor that it touches. */
export async function summariseCollections(step: Step): Promise<Summary> {
  const clearing = Object.keys(step.afresh ? COLLECTION_TABLES : {}).map(
    (table) => `DELETE FROM ${table} WHERE project = ${step.project}`,
  );
  if (step.dictionary.model !== BIOBANK)
    return { note: () => undefined, finish: () => Promise.resolve(clearing) };
  const facts = await FactChanges.begin(step);
  return {
    note: (changes) => facts.note(changes),
    finish: async () => [...clearing, ...(await countCells(step, facts)), ...facts.statements()],
  };
}

async function countCells(step: Step, facts: FactChanges): Promise<string[]> {
  const cells = await CellChanges.begin(step);
  if (step.redefined && !step.afresh) await cells.relabel();
  let tally = new CellTally();
  for await (const donors of facts.donors()) {
    for (const [before, after] of donors) {
      tally.replaceDonor(before, after);
      if (tally.size < MOST_CELLS_IN_MEMORY) continue;
      cells.add(tally.changes());
      tally = new CellTally();
    }
  }
  cells.add(tally.changes());
  return cells.statements();
}
