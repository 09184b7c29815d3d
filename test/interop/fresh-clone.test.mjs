import { expect } from 'chai';
import { freshCheckout } from '../support/checkout.mjs';
import { start } from '../support/command.mjs';
import { page } from '../support/pages.mjs';
import { needs, program, succeed } from '../support/tools.mjs';

describe('npm start, on a fresh clone', function () {
  this.timeout(15 * 60_000);
  needs(program('git'), program('curl'));

  it("installs and serves, takes the printed curl line and the README's, and keeps the contacts across a restart", async () => {
    const cwd = await freshCheckout();
    async function npmStart(work) {
      const server = start('npm', ['start'], { cwd, env: { UCS_PORT: '0' } });
      const [, host] = await server.output(/^Listening on http:\/\/([^/]+)/m);
      await work(server, host);
      await server.stop();
      expect(server.stderr).to.include('"msg":"stopped"');
    }
    const shell = async (line, env) =>
      (await succeed('sh', ['-c', line], { cwd, env: { no_proxy: '127.0.0.1', ...env } })).stdout;

    await npmStart(async (server, host) => {
      const [printed, PASSWORD] = await server.output(/^curl -u \S+:(\S+) .*/m);
      expect(await shell(printed)).to.include('>NoError<');
      const inReadme = page('README.md')
        .examples('sh')
        .find((block) => block.startsWith('curl'));
      expect(await shell(inReadme.replace('127.0.0.1:8080', host), { PASSWORD })).to.include('>NoError<');
    });
    await npmStart(async (server) => {
      expect(await shell('npx ucs list admin@example.com')).to.include('2 contacts');
      expect(server.stdout + server.stderr).not.to.match(/Password|Installing|Building/);
    });
  });
});
