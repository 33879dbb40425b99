// The text format of Postgres COPY.

export const COPY_NULL = '\\N';

/** Serialised JSON holds no raw tab or line end, so only its backslashes need escaping. */
export function jsonToCopyField(json: string): string {
  return json.includes('\\') ? json.replaceAll('\\', '\\\\') : json;
}

export function copyFieldToJson(field: string): string {
  return field.replaceAll('\\\\', '\\');
}
