export function report(what: string, figure: string): void {
  console.log(`  ${what.padEnd(46)}${figure}`);
}

export function against(ratio: number, of: string, target?: number): string {
  const verdict = target ? ` (target ${target}: ${ratio <= target ? 'met' : 'MISSED'})` : '';
  return `${ratio.toFixed(2)} x ${of}${verdict}`;
}

export function inSeconds(seconds: number): string {
  return `${seconds.toFixed(1).padStart(6)} s   `;
}

export function inMilliseconds(seconds: number, decimals = 0): string {
  return `${(seconds * 1000).toFixed(decimals).padStart(6)} ms  `;
}

export function secondsSince(start: number): number {
  return (performance.now() - start) / 1000;
}

export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length * share)]!;
}
