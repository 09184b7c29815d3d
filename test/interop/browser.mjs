import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'chai';
import { PASSWORD } from '../support/caller.mjs';
import { eventually } from '../support/eventually.mjs';
import { needs, program } from '../support/tools.mjs';

const VIEWPORTS = { wide: { width: 1280, height: 800 }, narrow: { width: 320, height: 640 } };
/** Names a folder, to have a picture saved there of all that is inspected. */
const { CONSOLE_SCREENSHOTS } = process.env;

class Tab {
  /** What the browser has complained of, and any request to another site. */
  complaints = [];

  constructor(page, site, axe) {
    Object.assign(this, { page, site, axe });
    page.setDefaultTimeout(15_000);
    page.on(
      'console',
      (message) => ['error', 'warning'].includes(message.type()) && this.complaints.push(message.text()),
    );
    page.on('pageerror', (error) => this.complaints.push(error.message));
    page.on('dialog', (dialog) => this.complaints.push(`a script said ${dialog.message()}`) && dialog.dismiss());
    page.on(
      'request',
      (request) =>
        request
          .url()
          .replace(/^blob:/, '')
          .startsWith(site) || this.complaints.push(request.url()),
    );
  }

  async signIn(address, path = '', password = PASSWORD) {
    await this.page.goto(`${this.site}/#${path}`);
    await this.fill({ Address: address, Password: password }, 'Sign in');
  }

  /** Within the topmost dialog, if one is open. */
  async scope() {
    const dialogs = this.page.locator('dialog[open]');
    return (await dialogs.count()) > 0 ? dialogs.last() : this.page;
  }

  async press(name) {
    await (
      await this.scope()
    )
      .getByRole('button', { name, exact: typeof name === 'string' })
      .first()
      .click();
  }

  async fill(fields, verb) {
    for (const [label, value] of Object.entries(fields))
      await (await this.scope()).getByLabel(label, { exact: true }).fill(value);
    if (verb) await this.press(verb);
  }

  see(text) {
    return this.page.getByText(text).filter({ visible: true }).first().waitFor();
  }

  /** The words of what has the focus. */
  focused() {
    return this.page.evaluate('document.activeElement.ariaLabel ?? document.activeElement.textContent');
  }

  /** Keeps back the requests to one of the console's routes. Resolves to a function that lets them go. */
  async hold(path) {
    let release;
    const released = new Promise((resolve) => (release = resolve));
    await this.page.route(
      (url) => url.href.endsWith(path),
      (route) => released.then(() => route.continue()),
    );
    return release;
  }

  dialogs(count) {
    return this.page.locator('dialog[open]').nth(count).waitFor({ state: 'detached' });
  }

  /** Chromium logs every status from 400 up as an error. This takes the one that a test has asked for off the list. */
  async forgive(pattern) {
    await eventually(() => this.complaints.some((text) => pattern.test(text)), true);
    this.complaints = this.complaints.filter((text) => !pattern.test(text));
  }

  /** Holds what is on screen against axe-core and against overflow and broken words: wide and narrow, light and dark. */
  async inspect(name) {
    const { page } = this;
    await page.evaluate(this.axe);
    await page.mouse.move(0, 0);
    for (const size of ['narrow', 'wide']) {
      await page.setViewportSize(VIEWPORTS[size]);
      for (const colorScheme of ['dark', 'light']) {
        await page.emulateMedia({ colorScheme });
        const where = `${name}-${size}-${colorScheme}`;
        if (CONSOLE_SCREENSHOTS)
          await page.screenshot({ path: join(CONSOLE_SCREENSHOTS, `${where}.png`), caret: 'initial' });
        const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'], preload: false })");
        expect(
          violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
          where,
        ).to.deep.equal([]);
        expect(await page.evaluate('document.documentElement.scrollWidth'), where).to.be.at.most(VIEWPORTS[size].width);
        const brokenWords = await page.locator('.actions button').evaluateAll((buttons) =>
          buttons
            .filter((button) => {
              const range = button.ownerDocument.createRange();
              range.selectNodeContents(button);
              return range.getBoundingClientRect().height > 30;
            })
            .map(({ textContent }) => textContent),
        );
        expect(brokenWords, where).to.deep.equal([]);
      }
    }
  }
}

/** Gives a suite Chromium, and returns a function that opens a tab. Each test fails if the browser has complained. */
export function useBrowser() {
  needs(program('chromium'));
  let browser, axe;
  let tabs = [];
  before(async () => {
    const { chromium } = await import('playwright-core');
    axe = (await import('axe-core')).default.source;
    browser = await chromium.launch({
      executablePath: execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim(),
      // No name resolves, so that all traffic stays on loopback.
      args: ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    });
  });
  after(() => browser?.close());
  return {
    /** With `beside`, the tab shares the cookies of that one. */
    async open(url, beside) {
      const context =
        beside?.page.context() ??
        (await browser.newContext({
          viewport: VIEWPORTS.wide,
          locale: 'en-GB',
          permissions: ['clipboard-read', 'clipboard-write'],
        }));
      tabs.push(new Tab(await context.newPage(), new URL(url).origin, axe));
      return tabs.at(-1);
    },
    /** A test, with its tabs closed and their complaints checked at its end. */
    test: (title, work) =>
      it(title, async () => {
        try {
          await work();
          expect(tabs.flatMap(({ complaints }) => complaints)).to.deep.equal([]);
        } finally {
          for (const { page } of tabs) await page.context().close();
          tabs = [];
        }
      }),
  };
}
