import type { ReleaseHead } from '#contracts';

/** The GDC releases all projects together. Here the number rises with each release of any project. */
export function dataRelease(newest: ReleaseHead[]): object {
  const major = newest.reduce((sum, { number }) => sum + number, 0);
  const time = Math.max(...newest.map(({ releasedAt }) => Date.parse(releasedAt)));
  const date = major ? new Date(time) : undefined;
  const spelled = date?.toLocaleDateString('en-US', { dateStyle: 'long', timeZone: 'UTC' });
  return {
    data_release: `Data Release ${major}.0 - ${spelled ?? 'Unreleased'}`,
    data_release_version: {
      major,
      minor: 0,
      release_date: date?.toISOString().slice(0, 10) ?? null,
    },
  };
}
