import type { Scalar } from '#filters';

export function literal(value: Scalar | bigint): string {
  if (typeof value === 'number')
    return Number.isSafeInteger(value) ? `(${value})` : `'${value}'::DOUBLE`;
  if (typeof value !== 'string') return `(${value})`;
  // A zero would end the statement.
  const quoted = `'${value.replaceAll("'", "''").replaceAll('\0', "' || chr(0) || '")}'`;
  return value.includes('\0') ? `(${quoted})` : quoted;
}

export function identifier(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
