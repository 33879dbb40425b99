import { InvalidArgumentError, Option } from 'commander';
import type { Command } from 'commander';

/** Gives the command and all below it the options that any command takes. */
export function addCommonOptions(command: Command): void {
  command
    .optionsGroup('Options:')
    .option('--json', 'print the result, or the error, as JSON')
    .option(
      '--retry-for <seconds>',
      'keep trying a busy or lost server (default: 120)',
      wholeNumber,
    );
  command.commands.forEach(addCommonOptions);
}

/** No command is without examples. */
export function define(
  parent: Command,
  usage: string,
  summary: string,
  examples: [string, ...string[]],
): Command {
  const lines = examples.map((example) => `  accession ${example}`);
  return parent
    .command(usage)
    .description(summary)
    .addHelpText('after', ['', 'Examples:', ...lines].join('\n'));
}

export function projectOption(description = 'the project, such as NORTH-BANK'): Option {
  return new Option('-p, --project <project>', description).argParser(pathSegment);
}

export function requiredProject(): Option {
  return projectOption().makeOptionMandatory();
}

export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices);
}

export function wholeNumber(text: string): number {
  if (!/^\d{1,10}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

/** An unset shell variable, or dots, would make the path of a request name another route. */
export function pathSegment(text: string): string {
  if (/^\.{0,2}$/.test(text.trim())) throw new InvalidArgumentError('It must be a name.');
  return text;
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
