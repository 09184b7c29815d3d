import { createServer, request as forward } from 'node:http';
import { once } from 'node:events';
import { expect } from 'chai';
import { startServer } from '../../dist/index.js';
import { PASSWORD } from '../support/caller.mjs';
import { serve, ucsOk } from '../support/command.mjs';
import { MAYA, NEWCOMER, useSite } from './console-site.mjs';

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

  test('follows a sign-out and a sign-in in another tab', async () => {
    const first = await signedIn(MAYA, 'transfer');
    const second = await open(site.server.url, first);
    await second.page.goto(`${second.site}/#transfer`);
    await second.press('Sign out');
    await first.see('Your session has ended');
    await second.fill({ Address: NEWCOMER, Password: PASSWORD }, 'Sign in');
    await first.see(NEWCOMER);
  });

  test("works under a proxy's prefix, and tells its refusal from a lost connection", async () => {
    let behind, refused;
    const proxy = createServer((request, response) => {
      const { url, method, headers } = request;
      if (!url.startsWith('/ucs/') || refused?.test(url)) return response.writeHead(502).end('<h1>Bad gateway</h1>');
      const onward = forward(new URL(url.slice('/ucs'.length), behind.url), { method, headers }, (reply) =>
        reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
      );
      response.on('close', () => onward.destroy());
      request.pipe(onward.on('error', () => response.destroy()));
    });
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    const url = `http://127.0.0.1:${proxy.address().port}/ucs/`;
    try {
      behind = await serve(['--db', site.db, '--public-url', url]);
      const tab = await open(url);
      refused = /GetContainers/;
      await tab.page.goto(url);
      await tab.fill({ Address: MAYA, Password: PASSWORD }, 'Sign in');
      await tab.see('answered HTTP 502');
      refused = undefined;
      await tab.see('9 contacts');
      await tab.forgive(/502/);
      await tab.page.getByRole('link', { name: 'Try it' }).click();
      await tab.press('Copy as curl');
      await tab.see(`${url}EWS/Exchange.asmx`);
    } finally {
      await behind?.stop();
      proxy.close().closeAllConnections();
    }
  });

  test('works on a strict server', async () => {
    await site.server.close();
    site.server = await startServer({ db: site.db, strict: true });
    const tab = await signedIn(MAYA);
    await tab.press(/^Dara/);
    await tab.press('Tag');
    await tab.see('Untag');
    await tab.press('Block');
    await tab.see('Unblock');
  });
});
