import { join } from 'node:path';
import { expect } from 'chai';
import { ANN, BOB, note, NOTES, User, valuesIn, waiting } from '../domain/privacy/user.mjs';
import { PASSWORD } from '../support/caller.mjs';
import { makeCertificate } from '../support/certificates.mjs';
import { ROOT, scratchFolder, serve, ucs, ucsOk } from '../support/command.mjs';
import { until } from '../support/load.mjs';
import { page } from '../support/pages.mjs';
import { POSTGRES, startPostgres } from '../support/postgres.mjs';
import { needs } from '../support/tools.mjs';

const SECRET = 'hunter2';
/** The name in the server's certificate. Under `LOOPBACK_DNS`, it and every other name lead to 127.0.0.1. */
const HOST = 'db.test';
const LOOPBACK_DNS = { NODE_OPTIONS: `--require "${join(ROOT, 'test/support/loopback-dns.cjs')}"` };

const authority = (name) => makeCertificate(name, { extensions: [{ name: 'basicConstraints', cA: true }] });
const warningsIn = (stderr) => stderr.split('\n').filter((line) => line.includes('not on loopback'));

describe('PostgreSQL over TLS', () => {
  needs(POSTGRES);
  let postgres, ca, otherCa, store;
  before(async () => {
    [ca, otherCa] = [await authority('Our CA'), await authority('Another CA')];
    const extensions = [{ name: 'subjectAltName', altNames: [{ type: 2, value: HOST }] }];
    postgres = await startPostgres({ tls: await makeCertificate(HOST, { ca, extensions }) });
  });
  after(() => postgres?.remove());
  beforeEach(async () => (store = await postgres.newStore()));

  const at = (host, query = '') => `${store.replace('@127.0.0.1', `:${SECRET}@${host}`)}&${query}`;
  const verified = (host = HOST, { certFile } = ca) => at(host, `sslmode=verify-full&sslrootcert=${certFile}`);
  const using = (UCS_DB, env) => ({ env: { ...LOOPBACK_DNS, UCS_DB, ...env } });

  it("encrypts the pool and the LISTEN connection, also once that is lost, with the manual's URL", async () => {
    const query = /^UCS_DB=postgres:\S+\?(\S+)$/m.exec(page('docs/running.md').text)[1];
    const options = using(at(HOST, query.replace(/(?<=sslrootcert=)[^&]+/, ca.certFile)));
    for (const address of [ANN, BOB])
      await ucsOk(['user', 'add', address, '--password-stdin'], { ...options, input: PASSWORD });
    const server = await serve([], options);
    const [ann, bob] = [ANN, BOB].map((address) => new User(server.url, address));
    const connections = () =>
      postgres.sql(
        postgres.url,
        `SELECT pid, ssl, query = 'LISTEN ucs' AS listens FROM pg_stat_activity JOIN pg_stat_ssl USING (pid)
         WHERE application_name = 'unified-contact-store'`,
      );
    const listener = async () => (await connections()).find(({ listens }) => listens)?.pid;

    const { reply } = await waiting(bob, 'GetCategories', NOTES);
    await until(listener);
    const first = await listener();
    expect((await connections()).filter(({ ssl }) => !ssl)).to.deep.equal([]);
    await postgres.sql(postgres.url, `SELECT pg_terminate_backend(${first})`);
    await until(async () => ![first, undefined].includes(await listener()));
    await ann.publish(note(200, 'Hello'));
    expect(valuesIn(await reply)).to.deep.equal(['<note>Hello</note>']);
    const kinds = new Set((await connections()).map(({ ssl, listens }) => `${listens ? 'LISTEN' : 'pool'} ${ssl}`));
    expect([...kinds]).to.have.members(['LISTEN true', 'pool true']);
    expect(warningsIn((await server.stop()).stderr)).to.deep.equal([]);
  });

  it('takes the mode from PGSSLMODE and the CA from NODE_EXTRA_CA_CERTS', async () => {
    const options = using(at(HOST), { PGSSLMODE: 'verify-full', NODE_EXTRA_CA_CERTS: ca.certFile });
    expect(await ucs(['user', 'list', '--json'], options)).to.deep.equal({ status: 0, stdout: '[]\n', stderr: '' });
  });

  const UNTRUSTED = /unable to verify the first certificate/;
  for (const [name, cause, options] of [
    ['another CA', UNTRUSTED, () => using(verified(HOST, otherCa))],
    ['no CA', UNTRUSTED, () => using(at(HOST, 'sslmode=verify-full'))],
    ['another host name', /does not match certificate's altnames/, () => using(verified('other.test'))],
    ['an address that the certificate lacks', /does not match/, () => using(verified('127.0.0.1'))],
    ['a CA file that is missing', /no such file.*gone\.pem/, () => using(verified(HOST, { certFile: 'gone.pem' }))],
    ['sslmode=require and no CA', UNTRUSTED, () => using(at(HOST, 'sslmode=require'))],
    ['PGSSLROOTCERT alone', UNTRUSTED, () => using(at(HOST, 'sslmode=verify-full'), { PGSSLROOTCERT: ca.certFile })],
    ['ssl=false, which the driver cannot read', /sslmode/, () => using(at('127.0.0.1', 'ssl=false'))],
  ]) {
    it(`is refused with ${name}, by an error that holds no password`, async () => {
      for (const command of [
        ['user', 'list'],
        ['serve', '--port', '0'],
      ]) {
        const { status, stdout, stderr } = await ucs(command, options());
        expect(status, stderr).to.equal(1);
        expect(/^error: Cannot open the PostgreSQL store: .*/m.exec(stderr)?.[0], stderr).to.match(cause);
        expect(stdout + stderr).not.to.include(SECRET);
      }
    });
  }

  it('does not fall back to plain text with a server that has no TLS', async () => {
    const plain = await startPostgres();
    const { status, stderr } = await ucs(['user', 'list'], using(`${plain.url}?sslmode=verify-full`)).finally(
      plain.remove,
    );
    expect([status, stderr]).to.deep.equal([
      1,
      'error: Cannot open the PostgreSQL store: The server does not support SSL connections.\n',
    ]);
  });

  for (const [name, flags, cause, options] of [
    ['plain text', [], /without TLS/, () => using(at(HOST))],
    ['plain text, under --workers', ['--workers', '2'], /without TLS/, () => using(at(HOST))],
    ['TLS that does not verify', [], /is not verified/, () => using(at(HOST, 'sslmode=no-verify'))],
  ]) {
    it(`has the server warn once of ${name}`, async () => {
      const { stderr } = await (await serve(flags, options())).stop();
      const warnings = warningsIn(stderr).map((line) => JSON.parse(line));
      expect(warnings.map(({ level }) => level)).to.deep.equal(['warn']);
      expect(warnings[0].msg).to.match(cause).and.include('sslmode=verify-full');
      expect(stderr).not.to.include(SECRET);
    });
  }

  it('has a command warn on standard error, of its store and of the target of a copy, but not on loopback', async () => {
    const file = join(scratchFolder(), 'ucs.db');
    await ucsOk(['user', 'add', ANN], using(file));
    const copied = await ucs(['copy', '--to', at(HOST)], using(file));
    const listed = await ucs(['user', 'list', '--json'], using(at(HOST)));
    expect(copied.stderr).to.match(/^warning: The target database is not on loopback.*\n$/);
    expect(listed.stderr).to.match(/^warning: The database is not on loopback.*\n$/);
    expect(JSON.parse(listed.stdout)).to.have.length(1);
    expect(await ucs(['user', 'list'], using(at('127.0.0.1')))).to.include({ status: 0, stderr: '' });
  });
});
