/** Plain text as Markdown that shows the same characters. */
export const escaped = (text: string): string => text.replace(/\s+/g, ' ').replace(/[\\<*`]/g, '\\$&');

/** A link to a heading of the same page. */
export const headingLink = (heading: string): string => `[${heading}](#${heading.toLowerCase().replaceAll(' ', '-')})`;

/** A table, or nothing where there are no rows. */
export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  if (rows.length === 0) return '';
  return [header, header.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}

/** Joins the blocks that are not empty. */
export const blocks = (...texts: string[]): string => texts.filter((text) => text !== '').join('\n\n');
