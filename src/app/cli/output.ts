/** Keeps users' text from moving the cursor, reversing a line or starting a new one. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202A-\u202E\u2066-\u2069]/gu, unicodeEscape);
}

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

const CLEAR_LINE = '\r\x1B[K';
let progressIsShown = false;

function clearProgress(): void {
  if (progressIsShown) process.stderr.write(CLEAR_LINE);
  progressIsShown = false;
}

export function print(...lines: string[]): void {
  if (process.stdout.isTTY) clearProgress();
  process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(''));
}

/** Progress, hints and errors go to standard error. */
export function printToStderr(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

/** Prints a result: as data with --json, or else as lines for a person. */
export function printResult({ json }: { readonly json?: boolean }, data: unknown, lines: readonly string[]): void {
  for (const line of json ? JSON.stringify(data, null, 2).split('\n') : lines) print(line);
}

/** Lines with aligned columns. Without rows there is no heading either. */
export function table(heading: readonly string[], rows: readonly (readonly string[])[]): string[] {
  const all = rows.length === 0 ? [] : [heading, ...rows.map((row) => row.map(printable))];
  const widths = heading.map((_, column) => all.reduce((width, row) => Math.max(width, row[column]?.length ?? 0), 0));
  return all.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function joinWithAnd(parts: readonly string[]): string {
  return new Intl.ListFormat('en-GB').format(parts);
}

/** Gives `work` a function that rewrites one progress line. The line is shown only on a terminal. */
export async function withProgress<Result>(work: (show: (line: string) => void) => Promise<Result>): Promise<Result> {
  let shownAt = performance.now();
  try {
    return await work((line) => {
      if (!process.stderr.isTTY || performance.now() - shownAt < 100) return;
      shownAt = performance.now();
      progressIsShown = true;
      process.stderr.write(CLEAR_LINE + printable(line).slice(0, process.stderr.columns - 1));
    });
  } finally {
    clearProgress();
  }
}
