import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './command.mjs';

/** The anchor that GitHub gives a heading. */
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');

/** The README and the docs, each with its anchors and fenced examples. */
export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
].map((path) => {
  const text = readFileSync(join(ROOT, path), 'utf8');
  const blocks = [...text.matchAll(/^```(\w+)\n([^]*?)^```$/gm)];
  return {
    path,
    text,
    anchors: [...text.matchAll(/^#+ (.+)$/gm)].map(([, heading]) => anchorOf(heading)),
    examples: (language) => blocks.filter((block) => block[1] === language).map((block) => block[2]),
  };
});

export const page = (path) => PAGES.find((candidate) => candidate.path === path);
