import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { ROOT, scratchFolder } from '../support/command.mjs';
import { OPERATIONS } from '../support/internals.mjs';
import { page, PAGES } from '../support/pages.mjs';

describe('the docs', () => {
  it('have generated pages that are current (npm run docs)', () => {
    const folder = scratchFolder();
    execFileSync(process.execPath, ['--import', 'tsx', 'scripts/generate-docs.mts', folder], { cwd: ROOT });
    expect(readdirSync(folder)).to.have.members(['commands.md', 'operations.md', 'settings.md']);
    for (const name of readdirSync(folder))
      expect(page(`docs/${name}`).text, name).to.equal(readFileSync(join(folder, name), 'utf8'));
  });

  it('describe every operation', () =>
    expect(page('docs/operations.md').anchors).to.include.members(OPERATIONS.map(({ name }) => name.toLowerCase())));

  it('describe the folders of src/, and quote an operation as it is', () => {
    const { text, examples } = page('docs/architecture.md');
    const folders = readdirSync(join(ROOT, 'src'), { withFileTypes: true }).filter((entry) => entry.isDirectory());
    expect([...text.matchAll(/^\| `src\/(\w+)\/`/gm)].map(([, name]) => name)).to.have.members(
      folders.map(({ name }) => name),
    );
    expect(readFileSync(join(ROOT, 'src/fronts/ews/operations/set-im-group.ts'), 'utf8')).to.include(examples('ts')[0]);
  });

  it('are all linked from the README, and link to nothing that is missing', () => {
    for (const { path, text } of PAGES) {
      if (path !== 'README.md') expect(page('README.md').text).to.include(`(${path})`);
      const links = [...text.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, link]) => link);
      expect(
        links.filter((link) => !existsSync(join(ROOT, dirname(path), link))),
        path,
      ).to.deep.equal([]);
    }
  });

  it('link to no heading that is missing', () => {
    const broken = PAGES.flatMap(({ path, text }) =>
      [...text.matchAll(/\]\((?!https?:)([^)#]*)#([^)]+)\)/g)]
        .filter(([, file, anchor]) => !page(file ? join(dirname(path), file) : path)?.anchors.includes(anchor))
        .map(([, file, anchor]) => `${path}: ${file}#${anchor}`),
    );
    expect(broken).to.deep.equal([]);
  });
});
