const LANGUAGES = ['en-US', 'en-GB', 'de', 'fr', 'es', 'it', 'nl', 'pt', 'sv', 'da', 'nb'];

let months: Map<string, number> | undefined;

function keyOf(name: string): string {
  return name.toLowerCase().replaceAll('.', '');
}

/** From 1. No two of these languages give one name to different months. */
export function monthNamed(name: string): number | undefined {
  months ??= new Map(
    LANGUAGES.flatMap((language) =>
      (['long', 'short'] as const).flatMap((month) => {
        const format = new Intl.DateTimeFormat(language, { month, timeZone: 'UTC' });
        return Array.from(
          { length: 12 },
          (_, index) => [keyOf(format.format(Date.UTC(2001, index))), index + 1] as const,
        );
      }),
    ),
  ).set('mrz', 3);
  return months.get(keyOf(name));
}
