/** The GDC and Gen3 share a dictionary format and an API, and differ in the details of both. */
export const DIALECTS = ['gdc', 'gen3'] as const;
export type Dialect = (typeof DIALECTS)[number];
