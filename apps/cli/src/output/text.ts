// What a terminal would obey, or what would make it show text in another order.
const UNSAFE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;
const WIDEST_PADDING = 48;
const SIZE_UNITS = ['KiB', 'MiB', 'GiB', 'TiB'];

/** Shows control characters as JSON would, so it also keeps the meaning of a line of JSON. */
export function harmless(text: string, kept = ''): string {
  return text.replace(UNSAFE, (unsafe) =>
    kept.includes(unsafe) ? unsafe : `\\u${unsafe.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

export function shortSize(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(bytes || 1) / 10), SIZE_UNITS.length);
  if (power === 0) return counted(bytes, 'byte');
  return `${(bytes / 1024 ** power).toFixed(1)} ${SIZE_UNITS[power - 1]}`;
}

export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

export function shortTime(iso: string): string {
  return `${iso.slice(0, 10)} ${iso.slice(11, 16)}Z`;
}

/** Lines whose cells stand in columns. */
export function columns(rows: (string | number | undefined)[][], indent = ''): string[] {
  const texts = rows.map((row) => row.map((cell) => harmless(String(cell ?? ''))));
  const widths: number[] = [];
  for (const row of texts) {
    row.forEach(({ length }, at) => {
      widths[at] = Math.max(widths[at] ?? 0, Math.min(length, WIDEST_PADDING));
    });
  }
  return texts.map((row) =>
    (indent + row.map((text, at) => text.padEnd(widths[at]!)).join('  ')).trimEnd(),
  );
}
