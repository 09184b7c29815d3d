import { createClient, startServer } from '../../dist/index.js';
import { Caller, PASSWORD } from '../support/caller.mjs';
import { scratchFolder } from '../support/command.mjs';
import { useBrowser } from './browser.mjs';
import { SEED } from './console-seed.mjs';

export const MARKUP = '<img src=x onerror=alert(1)>';
export const MAYA = 'maya@example.com';
export const NEWCOMER = 'new@example.com';

export const namesIn = (tab) => tab.page.getByRole('list', { name: 'Contacts' }).locator('strong').allTextContents();

/** Gives a suite Chromium, and each of its tests a seeded server: `site.server`, on the file `site.db`. */
export function useSite() {
  const { open, test } = useBrowser();
  const site = {};
  beforeEach(async () => {
    site.db = `${scratchFolder()}/ucs.db`;
    site.server = await startServer({ ...SEED, db: site.db, cheapPasswords: true });
  });
  afterEach(() => site.server.close());

  const clientOf = (user, password = PASSWORD) => createClient({ url: site.server.url, user, password });
  async function signedIn(address, path, url = site.server.url) {
    const tab = await open(url);
    await tab.signIn(address, path);
    await tab.page.getByRole('navigation', { name: 'Pages' }).waitFor();
    return tab;
  }
  async function groupsOf(user) {
    const { groups, contacts } = await new Caller(site.server.url, user).list();
    const nameOf = (member) => contacts.find(({ id }) => id === member).name;
    return Object.fromEntries(
      groups.filter(({ members }) => members.length > 0).map(({ name, members }) => [name, members.map(nameOf)]),
    );
  }
  async function membersOf(user, id) {
    const { Member = [] } = (await clientOf(user).GetContainers()).Container.find(({ Id }) => Id === id);
    return Member.map(({ Value }) => Value);
  }

  return { site, open, test, clientOf, signedIn, groupsOf, membersOf };
}
