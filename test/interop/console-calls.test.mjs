import { expect } from 'chai';
import { Caller } from '../support/caller.mjs';
import { serve } from '../support/command.mjs';
import { envelope } from '../support/envelope.mjs';
import { eventually } from '../support/eventually.mjs';
import {} from './browser.mjs';
import { NEWCOMER, useSite } from './console-site.mjs';

describe('the console in Chromium: Calls', () => {
  const { site, test, signedIn } = useSite();

  async function makeCalls(url) {
    const caller = new Caller(url, NEWCOMER);
    await caller.addGroup('Team');
    await caller.addContact('bob@example.org', 'Bob');
    await caller.call('AddImGroup', { DisplayName: 'team' });
    await caller.post(envelope('<m:AddImGroup/>'));
    await caller.list();
  }

  test('lists calls with their outcome, and the cause of a refusal', async () => {
    const tab = await signedIn(NEWCOMER, 'calls');
    await tab.see('No calls yet');
    await tab.inspect('calls-empty');
    await makeCalls(site.server.url);
    await tab.press('Refresh');
    await tab.see('5 calls, 2 refused');
    await tab.inspect('calls-full');
    await tab.page.getByLabel('Only refused').check();
    await eventually(() => tab.page.getByRole('list', { name: 'Calls' }).getByRole('listitem').count(), 2);
    await tab.press(/Another group has the name "team"/);
    await tab.see('Requests and replies are not kept');
  });

  test('shows bodies where the operator keeps them', async () => {
    const keeping = await serve(['--db', site.db, '--keep-bodies']);
    try {
      await makeCalls(keeping.url);
      const tab = await signedIn(NEWCOMER, 'calls', keeping.url);
      await tab.press(/AddNewImContactToGroup/);
      expect(await tab.page.getByLabel('Request', { exact: true }).textContent()).to.contain('bob@example.org');
      await tab.inspect('calls-bodies');
    } finally {
      await keeping.stop();
    }
  });
});
