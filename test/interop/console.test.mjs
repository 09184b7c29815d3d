import { expect } from 'chai';
import { PASSWORD } from '../support/caller.mjs';
import { ucsOk } from '../support/command.mjs';
import { NEWCOMER, useSite } from './console-site.mjs';

describe('the console in Chromium', () => {
  const { site, open, test, signedIn } = useSite();

  test('signs in and out, and says what is wrong with a password', async () => {
    const tab = await open(site.server.url);
    await tab.signIn(NEWCOMER, '', 'a wrong one');
    await tab.see('do not match');
    await tab.forgive(/401/);
    await tab.inspect('sign-in');
    await tab.fill({ Password: PASSWORD }, 'Sign in');
    await tab.see('No contacts yet');
    expect(await tab.page.evaluate('document.cookie')).to.equal('');
    expect(await tab.page.getByRole('link', { name: 'Administration' }).count()).to.equal(0);
    await tab.page.reload();
    await tab.see('No contacts yet');
    await tab.press('Sign out');
    await tab.see('New here?');
    await tab.page.reload();
    await tab.see('New here?');
  });

  test('returns to the sign-in when the password changes', async () => {
    const tab = await signedIn(NEWCOMER, 'calls');
    await tab.see('No calls yet');
    await ucsOk(['user', 'set', NEWCOMER, '--generate-password', '--db', site.db]);
    await tab.press('Refresh');
    await tab.see('Your session has ended');
    await tab.forgive(/401/);
  });

  test('keeps the choice of dark across a reload', async () => {
    const tab = await signedIn(NEWCOMER);
    const background = () => tab.page.evaluate('getComputedStyle(document.body).backgroundColor');
    const light = await background();
    await tab.press('Switch between light and dark');
    await tab.page.reload();
    await tab.see('No contacts yet');
    expect(await background()).not.to.equal(light);
  });
});
