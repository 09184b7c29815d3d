import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT, scratchFolder, serve } from '../support/command.mjs';
import { MAIN } from '../support/internals.mjs';
import { PAGES } from '../support/pages.mjs';
import { needs, program, succeed } from '../support/tools.mjs';
import { TOOLCHAINS } from './toolchains.mjs';

/** Blocks that install, start or test the project are run by the test of a fresh clone, and by CI itself. */
const isSetUp = (block) => /^npm /m.test(block);

describe("the docs' shell examples", () => {
  needs(program('bash'), program('curl'), ...['php', 'java', 'csharp', 'gsoap'].flatMap((name) => TOOLCHAINS[name]));

  for (const { path, examples } of PAGES) {
    const blocks = examples('sh').filter((block) => !isSetUp(block));
    if (blocks.length === 0) continue;

    it(`run, in order, in ${path}`, async () => {
      const [cwd, bin] = [scratchFolder(), scratchFolder()];
      symlinkSync(MAIN, join(bin, 'ucs'));
      for (const folder of ['fixtures', 'examples']) symlinkSync(join(ROOT, folder), join(cwd, folder));
      const server = await serve(['--first-account'], { cwd });
      try {
        const [, PASSWORD] = await server.output(/Password: (\S+)/);
        const script = blocks
          .join('\n')
          .replaceAll('127.0.0.1:8080', new URL(server.url).host)
          .replaceAll('npx ucs', 'ucs');
        const env = { PASSWORD, TMPDIR: cwd, PATH: `${bin}:${process.env.PATH}`, no_proxy: '127.0.0.1' };
        const { stdout } = await succeed('bash', ['-euo', 'pipefail', '-c', script], { cwd, env });
        expect(stdout).not.to.match(/ResponseCode(>|": ?")Error/);
      } finally {
        await server.stop();
      }
    });
  }
});

describe("the docs' programs", () => {
  for (const { path, examples } of PAGES) {
    for (const [index, source] of examples('js').entries()) {
      it(`run: number ${index + 1} of ${path}`, async () => {
        const cwd = scratchFolder();
        mkdirSync(join(cwd, 'node_modules'));
        symlinkSync(ROOT, join(cwd, 'node_modules/unified-contact-store'));
        writeFileSync(join(cwd, 'example.mjs'), source);
        await succeed(process.execPath, ['example.mjs'], { cwd });
      });
    }
  }
});
