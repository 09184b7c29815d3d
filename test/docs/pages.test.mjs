import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../support/command.mjs';
import { OPERATIONS, settingsPage } from '../support/internals.mjs';
import { page, PAGES } from '../support/pages.mjs';

describe('the docs', () => {
  it('have a settings page that is current (npm run docs)', () =>
    expect(page('docs/settings.md').text).to.equal(settingsPage()));

  it('name every operation', () => {
    const text = PAGES.map((each) => each.text).join('');
    expect(OPERATIONS.map(({ name }) => name).filter((name) => !text.includes(`\`${name}\``))).to.deep.equal([]);
  });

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
});
