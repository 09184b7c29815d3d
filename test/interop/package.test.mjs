import { existsSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect } from 'chai';
import { Caller } from '../support/caller.mjs';
import { freshCheckout } from '../support/checkout.mjs';
import { ROOT, scratchFolder, start } from '../support/command.mjs';
import { needs, program, succeed } from '../support/tools.mjs';

const NEWEST_LONG_TERM_NODE = '26';

const CONSUMER = `
  import { startServer, type ReceivedCall, type TestServer } from 'unified-contact-store';

  void (async () => {
    const server: TestServer = await startServer({ users: [{ address: 'ann@example.com', password: 'pw' }] });
    const calls: ReceivedCall[] = server.calls();
    console.log((await fetch(server.wsdlUrl)).status, calls.length);
    await server.close();
    // @ts-expect-error -- proves that the types are not "any"
    void server.nothing;
  })();`;

/** An environment whose PATH has every program of ours, but for Java's. */
function withoutJava(...first) {
  const bin = scratchFolder();
  const linked = new Set();
  for (const folder of process.env.PATH.split(delimiter).filter(
    (path) => existsSync(path) && !path.includes('node_modules'),
  )) {
    for (const name of readdirSync(folder).filter((name) => !name.startsWith('java') && !linked.has(name))) {
      linked.add(name);
      symlinkSync(join(folder, name), join(bin, name));
    }
  }
  return { PATH: [...first, bin].join(delimiter), JAVA_HOME: '' };
}

async function installAndUse(source, env) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'package.json'), '{ "private": true }');
  await succeed('npm', ['install', '--no-audit', '--no-fund', source], { cwd, env });

  await succeed('npx', ['ucs', 'user', 'add', 'ann@example.com', '--password-stdin'], { cwd, env, input: 'pw' });
  // npx passes no signal on through its shell, so the whole group gets it.
  const server = start('npx', ['ucs', 'serve', '--port', '0'], { cwd, env, detached: true });
  const [, url] = await server.output(/^Listening on (\S+)/m);
  try {
    const ann = new Caller(url, 'ann@example.com', 'pw');
    await ann.addContact('bob@example.com');
    expect(await ann.addresses()).to.deep.equal(['bob@example.com']);
    for (const path of ['/', '/console/index.js', '/console/index.css'])
      expect((await fetch(new URL(path, url))).status, path).to.equal(200);
  } finally {
    process.kill(-server.child.pid);
    await server.finished;
  }

  for (const file of ['imports.mts', 'requires.cts']) writeFileSync(join(cwd, file), CONSUMER);
  await succeed(
    join(ROOT, 'node_modules/.bin/tsc'),
    ['--strict', '--module', 'node16', 'imports.mts', 'requires.cts'],
    { cwd },
  );
  for (const file of ['imports.mjs', 'requires.cjs']) {
    expect(await succeed('node', [file], { cwd, env })).to.include({ stdout: '200 0\n', stderr: '' });
  }
}

describe('the package, with no Java', function () {
  this.timeout(20 * 60_000);
  needs(program('git'));
  let tarball;
  let files;
  before(async () => {
    const folder = scratchFolder();
    const [packed] = JSON.parse(
      (await succeed('npm', ['pack', '--json', '--pack-destination', folder], { cwd: ROOT })).stdout,
    );
    tarball = join(folder, packed.filename);
    files = packed.files.map(({ path }) => path);
  });

  it('holds what is needed to run, and no more', () => {
    const needed =
      /^(package\.json|README\.md|LICENSE|wsdl\/.+\.wsdl|xsd\/.+\.xsd|dist\/page\/.+|dist\/.+\.(js|d\.ts))$/;
    expect(files.filter((path) => !needed.test(path))).to.deep.equal([]);
  });

  it('installs from its tarball', () => installAndUse(tarball, withoutJava()));

  it('installs from a git URL', async () => {
    const cwd = await freshCheckout();
    const commit = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-m', 'All'];
    for (const args of [['init'], ['add', '.'], commit]) await succeed('git', args, { cwd });
    await installAndUse(`git+file://${cwd}`, withoutJava());
  });

  it(`installs and runs on Node ${NEWEST_LONG_TERM_NODE}`, async () => {
    const cwd = scratchFolder();
    const name = `node-${process.platform}-${process.arch}`;
    await succeed('npm', ['install', '--prefix', cwd, '--no-audit', '--no-fund', `${name}@${NEWEST_LONG_TERM_NODE}`], {
      cwd,
    });
    const node = join(cwd, 'node_modules', name, 'bin/node');
    const env = { ...withoutJava(dirname(node)), npm_config_nodedir: dirname(dirname(node)) };
    expect((await succeed('node', ['--version'], { env })).stdout).to.match(
      new RegExp(`^v${NEWEST_LONG_TERM_NODE}\\.`),
    );
    await installAndUse(tarball, env);
  });
});
