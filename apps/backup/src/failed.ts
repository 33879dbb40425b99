import { StartupError, describeError } from '#platform';

/** For a `catch`: says what was being done, unless the error already speaks to an operator. */
export function failed(doing: string): (error: unknown) => never {
  return (error) => {
    if (error instanceof StartupError) throw error;
    throw new StartupError(`${doing} failed: ${describeError(error)}`);
  };
}
