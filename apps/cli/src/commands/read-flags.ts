import { Option } from 'commander';
import type { Command } from 'commander';
import { DATE_ORDERS, DECIMAL_MARKS } from '#contracts';
import type { ReadOptions } from '#contracts';
import { choice, repeated, wholeNumber } from './define.js';

type Name = keyof ReadOptions;

const many = (flags: string, description: string): Option =>
  new Option(flags, `${description} (repeatable)`).argParser(repeated);

/** The type makes sure that no option is without its flag. */
function readFlags(): Record<Name, Option> {
  return {
    type: new Option('-t, --type <type>', 'the record type, where no sheet or file names it'),
    sheet: new Option('--sheet <name>', 'the only sheet, or file of an archive, to read'),
    encoding: new Option('--encoding <name>', 'such as utf-8 or windows-1250'),
    delimiter: new Option('--delimiter <character>', 'one character, or tab'),
    header_row: new Option('--header-row <row>', 'where the headings are').argParser(wholeNumber),
    date_order: choice('--date-order <order>', 'how to read 03/04/2021', DATE_ORDERS),
    decimal: choice('--decimal <mark>', 'how to read 1,234', DECIMAL_MARKS),
    years_from: new Option(
      '--years-from <year>',
      'the first year that a two-digit year can mean',
    ).argParser(wholeNumber),
    missing: many('--missing <text>', 'a text that stands for no value'),
    column: many('--column <heading=property>', 'the property that a column gives'),
    ignore_column: many('--ignore-column <heading>', 'a column to leave out'),
    value: many('--value <property:text=value>', 'the value that a text stands for'),
    literal: new Option('--literal', 'take text such as 7.28E+13 as it stands'),
  };
}

export function withReadFlags(command: Command): Command {
  for (const option of Object.values(readFlags()))
    command.addOption(option.helpGroup('What a file cannot settle for itself:'));
  return command;
}

export function readOptionsOf(flags: object): ReadOptions {
  const given = flags as Record<string, unknown>;
  const entries = Object.entries(readFlags()).map(
    ([name, option]) => [name, given[option.attributeName()]] as const,
  );
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** The flags that would give these options again. */
export function wordsOf(options: ReadOptions): string[] {
  const flags = readFlags();
  return Object.entries(options).flatMap(([name, value]: [string, unknown]) => {
    const flag = flags[name as Name].long!;
    return value === true ? [flag] : [value].flat().flatMap((each) => [flag, String(each)]);
  });
}
