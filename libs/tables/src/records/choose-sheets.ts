import { optionHint } from '#contracts';
import type { Fault, Finding } from '#contracts';
import { didYouMean } from '#dictionary';
import { quote } from '#rules';
import type { Sheet } from '../files/index.js';
import { headingKey } from '../spelling/index.js';
import { isRemark } from './column-choices.js';
import { placeSheet } from './place-sheet.js';
import type { PlacedSheet } from './place-sheet.js';
import type { ReadingPlan } from './reading-plan.js';
import { findingsOfRefusal } from './refusal-findings.js';
import { typeNamed } from './type-names.js';

/** Decides which sheets hold records, and of what type. It says why it leaves any out. */
export async function chooseSheets(
  all: Sheet[],
  plan: ReadingPlan,
  findings: Finding[],
): Promise<PlacedSheet[]> {
  const note = ({ file, sheet }: Sheet, fault: Fault): number =>
    findings.push({ ...fault, file, sheet });
  const leaveOut = (sheet: Sheet, reason: string): number =>
    note(sheet, { code: 'left_out', severity: 'warning', message: `It was left out. ${reason}` });

  const placed: PlacedSheet[] = [];
  const unplaced: [Sheet, Fault][] = [];
  for (const [sheet, type] of withTypes(wanted(all, plan, findings, leaveOut), plan, leaveOut)) {
    if (!type && namesItsType(sheet)) {
      const hint = didYouMean(sheet.name, Object.keys(plan.dictionary.types));
      const message = `The dictionary has no record type ${quote(sheet.name)}.${hint}`;
      note(sheet, { code: 'unknown_type', severity: 'error', message });
      continue;
    }
    try {
      const result = await placeSheet(sheet, type, plan);
      if (!result) continue;
      if ('header' in result) placed.push(result);
      else if (nameOf(sheet, plan)) note(sheet, result);
      else unplaced.push([sheet, result]);
    } catch (error) {
      findings.push(...findingsOfRefusal(error, sheet));
    }
  }
  // Beside sheets of records, one that fits nothing is most often instructions or a list.
  for (const [sheet, fault] of unplaced) {
    if (placed.length > 0 && fault.code === 'missing_header') leaveOut(sheet, fault.message);
    else note(sheet, { ...fault, message: fault.message + (all.length > 1 ? HOW_TO_SKIP : '') });
  }
  return placed;
}

const HOW_TO_SKIP = ' If it holds no records, start its name with #.';

type LeaveOut = (sheet: Sheet, reason: string) => void;

function wanted(all: Sheet[], plan: ReadingPlan, findings: Finding[], leaveOut: LeaveOut): Sheet[] {
  const { sheet: only } = plan.options;
  if (only === undefined) {
    const tables = all.filter(({ name }) => all.length === 1 || !isRemark(name));
    for (const sheet of tables.filter(({ hidden }) => hidden))
      leaveOut(sheet, `It is hidden. To read it, use ${optionHint('sheet')}.`);
    return tables.filter(({ hidden }) => !hidden);
  }
  const chosen = all.filter(({ name, file }) =>
    [name, file].some((each) => headingKey(each) === headingKey(only)),
  );
  if (chosen.length === 0) {
    const names = all.slice(0, 20).map(({ name }) => quote(name));
    const message = `There is no sheet ${quote(only)}. There are ${names.join(', ')}.`;
    findings.push({ code: 'unknown_sheet', severity: 'error', message });
  }
  return chosen;
}

/** The option names the type of a lone table, and picks among several. */
function withTypes(
  sheets: Sheet[],
  plan: ReadingPlan,
  leaveOut: LeaveOut,
): [Sheet, string | undefined][] {
  const asked = plan.options.type && typeNamed(plan.options.type, plan.dictionary);
  if (!asked) return sheets.map((sheet) => [sheet, nameOf(sheet, plan)]);
  if (sheets.length === 1 && !namesItsType(sheets[0]!)) return [[sheets[0]!, asked]];
  const hasOwn = sheets.some((sheet) => nameOf(sheet, plan) === asked);
  return sheets.flatMap((sheet) => {
    const named = nameOf(sheet, plan);
    if (named ? named === asked : !hasOwn && !namesItsType(sheet)) return [[sheet, asked]];
    leaveOut(sheet, `Only the type ${asked} was asked for.`);
    return [];
  });
}

function nameOf(sheet: Sheet, { dictionary, fileSet }: ReadingPlan): string | undefined {
  return fileSet?.entityOf(sheet) ?? typeNamed(sheet.name, dictionary);
}

function namesItsType({ format, sheet }: Sheet): boolean {
  return format === 'json_lines' && sheet !== undefined;
}
