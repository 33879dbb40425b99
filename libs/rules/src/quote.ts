const LONGEST_SHOWN = 300;

/** A value as findings show it: text, cut short if it is very long. */
export function shown(value: unknown): string {
  const plain = (value as { label?: unknown } | null)?.label ?? value;
  const text = typeof plain === 'string' ? plain : JSON.stringify(plain);
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

export function quote(value: unknown): string {
  return JSON.stringify(shown(value));
}
