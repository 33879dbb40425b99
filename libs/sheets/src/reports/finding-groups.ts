import { columnLetters, SEVERITIES } from '#contracts';
import type { Finding, Severity } from '#contracts';
import type { Cause, CausePlace, FindingSource, Report } from './report.js';
import { ValueCounts } from './value-counts.js';

const MOST_CAUSES = 1000;
const MOST_VALUES = 10;
const MOST_PLACES = 5;

/** Several rules on one field share each of these codes, and only their wording tells them apart. */
const SHARED_CODES = new Set([
  'required',
  'mismatch',
  'out_of_range',
  'missing_link',
  'exclusive_links',
]);

interface Group extends Pick<Cause, 'severity' | 'code' | 'type' | 'field' | 'count' | 'places'> {
  values: ValueCounts;
  /** It gathers all of a code that came when there was no room for another cause. */
  isRemainder: boolean;
}

/** Gathers findings by their cause, in bounded memory. */
export class FindingGroups {
  private readonly groups = new Map<string, Group>();
  private readonly totals: Record<Severity, number> = { error: 0, warning: 0 };
  private ranked: Map<Group | undefined, Cause> | undefined;

  static async of(findings: FindingSource): Promise<FindingGroups> {
    const groups = new FindingGroups();
    for await (const batch of findings()) for (const finding of batch) groups.add(finding);
    return groups;
  }

  add(finding: Finding): void {
    const { severity, value, message, suggestion } = finding;
    const group = this.groupFor(finding);
    this.ranked = undefined;
    this.totals[severity]++;
    group.count++;
    if (value !== undefined) group.values.add(value, message, suggestion);
    if (group.places.length < MOST_PLACES) group.places.push(placeOf(finding));
  }

  report(): Report {
    const { error: errors, warning: warnings } = this.totals;
    return { errors, warnings, causes: [...this.causes().values()] };
  }

  /** For a finding that has been added. */
  causeOf(finding: Finding): Cause | undefined {
    const group = this.groups.get(causeKey(finding)) ?? this.groups.get(remainderKey(finding));
    return this.causes().get(group);
  }

  private groupFor(finding: Finding): Group {
    const ownKey = causeKey(finding);
    const isRemainder = this.groups.size >= MOST_CAUSES && !this.groups.has(ownKey);
    const key = isRemainder ? remainderKey(finding) : ownKey;
    let group = this.groups.get(key);
    if (!group) {
      const { severity, code, type, field } = finding;
      group = { severity, code, count: 0, places: [], values: new ValueCounts(), isRemainder };
      if (!isRemainder) Object.assign(group, { type, field });
      this.groups.set(key, group);
    }
    return group;
  }

  private causes(): Map<Group | undefined, Cause> {
    const rank = ({ severity }: Group): number => SEVERITIES.indexOf(severity);
    return (this.ranked ??= new Map(
      [...this.groups.values()]
        .sort((a, b) => rank(a) - rank(b) || b.count - a.count)
        .map((group, index) => [group, asCause(group, index + 1)]),
    ));
  }
}

export async function reportJson(findings: FindingSource): Promise<Report> {
  return (await FindingGroups.of(findings)).report();
}

function causeKey(finding: Finding): string {
  const { severity, code, type, field, position, file, sheet, column } = finding;
  // What is said of a sheet or a column is mended there, apart from what is said of another.
  const where = position === undefined ? `${file}\0${sheet}\0${column}` : '';
  const rule = SHARED_CODES.has(code) ? wordingOf(finding) : '';
  return `${severity}\0${code}\0${type}\0${field}\0${where}\0${rule}`;
}

function remainderKey({ severity, code }: Finding): string {
  return `${severity}\0${code}`;
}

/** The message without the value that it is about. */
function wordingOf({ message, value }: Finding): string {
  if (value === undefined) return message;
  const quoted = JSON.stringify(value);
  return message.replace(message.includes(quoted) ? ` ${quoted} ` : ` ${value} `, ' ');
}

function placeOf({ file, sheet, row, column, position, message }: Finding): CausePlace {
  if (file === undefined) return { position, message };
  return { file, sheet, row, column: column ? columnLetters(column) : undefined, message };
}

function asCause(group: Group, number: number): Cause {
  const { severity, code, type, field, count, places, isRemainder } = group;
  const commonest = group.values.commonest(MOST_VALUES);
  const example = (commonest[0] ?? places[0]!).message;
  return {
    number,
    severity,
    code,
    type,
    field,
    count,
    message: isRemainder ? `Further findings of this kind, such as: ${example}` : example,
    values: commonest.map(({ value, count, suggestion }) => ({ value, count, suggestion })),
    values_exact: group.values.isExact,
    places,
  };
}
