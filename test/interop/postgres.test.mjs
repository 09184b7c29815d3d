// What only PostgreSQL can show. The suites that run on both engines are listed in postgres.mocharc.cjs. To run one:
// npx mocha --require test/support/on-postgres.mjs FILE
import { expect } from 'chai';
import { ANN, BLOCKED, BOB, note, range, startNode, user, User, waiting, ZOE } from '../domain/privacy/user.mjs';
import { Caller } from '../support/caller.mjs';
import { serve, ucs, ucsOk } from '../support/command.mjs';
import { Load, seedWriters, statusAt, until, writer } from '../support/load.mjs';
import { useNodes } from '../support/node.mjs';
import { POSTGRES, switchToPostgres, switchToSqlite } from '../support/postgres.mjs';
import { useStatements } from '../support/statements.mjs';
import { engine } from '../support/stores.mjs';
import { needs } from '../support/tools.mjs';

describe('on PostgreSQL', () => {
  needs(POSTGRES);
  before(switchToPostgres);
  after(switchToSqlite);

  for (const mode of ['fast', 'immediate']) {
    it(`nothing is lost to a restart under load (${mode}), and the server recovers by itself`, async () => {
      const db = await seedWriters(await engine.newStore());
      const server = await serve(['--db', db, '--log-level', 'silent']);
      const load = new Load();
      load.start(server.url);
      await load.progress(100);
      engine.halt(mode);
      await until(() => load.failures.size > 0);
      expect([await statusAt(server.url, '/readyz'), await statusAt(server.url, '/healthz')]).to.deep.equal([503, 503]);
      engine.start();
      await load.expectRecovery(server, db);
    });
  }

  it('connections that go silent give a transient fault, and are replaced', async () => {
    const db = await seedWriters(await engine.newStore());
    const server = await serve(['--db', db, '--db-connections', '1']);
    await writer(server.url).list();
    const backends = await engine.sql(
      db,
      "SELECT pid FROM pg_stat_activity WHERE application_name = 'unified-contact-store'",
    );
    for (const { pid } of backends) process.kill(pid, 'SIGSTOP');
    const { outcome } = await writer(server.url).call('GetImItemList');
    await writer(server.url).list();
    for (const { pid } of backends) process.kill(pid, 'SIGCONT');
    await server.stop();
    expect(outcome).to.equal('500 ErrorInternalServerTransientError');
  });

  it('writers of a locked list leave connections for everyone else', async () => {
    const db = await seedWriters(await engine.newStore());
    const server = await serve(['--db', db, '--db-connections', '2']);
    const unlock = await engine.lock(db);
    const writes = Array.from({ length: 20 }, (_, n) => writer(server.url).addGroup(`${n}`));
    for (let read = 0; read < 5; read++) await writer(server.url, 'b@example.com').list();
    await unlock();
    await Promise.all(writes);
    await server.stop();
  });

  it('commands that read many users do not time out in their own queue for connections', async () => {
    const db = await seedWriters(await engine.newStore());
    const linesOf = async (...args) => (await ucsOk([...args, '--db', db])).trimEnd().split('\n').length;
    const before = await linesOf('user', 'list');
    await engine.sql(
      db,
      `INSERT INTO mailboxes (id, tenant_id, address, address_key, created_at, may_impersonate, is_admin, is_disabled, profile)
       SELECT n, tenants.id, n || '@example.com', n || '@example.com', 0, 0, 0, 0, '{}'
       FROM tenants, generate_series(1, 100000) n`,
    );
    expect(await linesOf('user', 'list')).to.equal(before + 100_000);
    expect(await linesOf('migration', 'status', ...Array(30_000).fill('b@example.com'))).to.equal(1 + 30_000);
  });

  describe('more waiting calls than the connections can serve in five seconds', function () {
    this.timeout(300_000);
    const startOn = useNodes();
    const statements = useStatements();
    const COUNT = 200;
    let node;
    let bob;
    let answered;
    beforeEach(async () => {
      const { db, server } = await startNode(await engine.newStore());
      await server.close();
      node = await startOn(db, { dbConnections: 1, shutdownSeconds: 120 });
      bob = new User(node.url, BOB);
      answered = 0;
    });

    /** The replies to calls that all wait when `event` comes. The typed client would hide a fault by trying again. */
    async function repliesAfter(event, operation, content) {
      const replies = Promise.all(range(COUNT).map(() => bob.raw(operation, content).finally(() => answered++)));
      // Calls share the one connection in order, so by the end of these the others have read and are waiting.
      for (let turn = 0; turn < COUNT; turn++) await bob.notes();
      await statements.slowed(30, () => Promise.all([event(), replies]));
      return (await replies).map(({ outcome }) => outcome);
    }
    const WAIT = '<u:WaitSeconds>300</u:WaitSeconds>';

    it('all hear of a change, and do not hold up another caller', async () => {
      const { Token } = await bob.client.GetCategories({ Publisher: [ANN] });
      const content = `<u:Publisher>${ANN}</u:Publisher><u:Token>${Token}</u:Token>${WAIT}`;
      const ann = new User(node.url, ANN);
      const annsWait = await waiting(ann, 'GetContainers');
      async function publish() {
        await ann.publish(note(200, 'Back soon'));
        await ann.put(BLOCKED, user(ZOE));
        expect(JSON.stringify(await annsWait.reply)).to.include(ZOE);
        expect(answered).to.be.below(COUNT * 0.9);
      }
      expect(await repliesAfter(publish, 'GetCategories', content)).to.deep.equal(Array(COUNT).fill('200 NoError'));
    });

    it('are all answered when the server stops, without a read for each', async () => {
      const { Version } = await bob.client.GetImListChanges();
      const content = `<u:SinceVersion>${Version}</u:SinceVersion>${WAIT}`;
      const stop = async () => expect((await statements.during(() => node.close())).length).to.be.below(COUNT / 2);
      expect(await repliesAfter(stop, 'GetImListChanges', content)).to.deep.equal(Array(COUNT).fill('200 NoError'));
    });
  });

  it("another program's tables and a newer release's store are refused, untouched", async () => {
    const [foreign, newer] = [await engine.newStore(), await engine.newStore()];
    await engine.sql(foreign, 'CREATE TABLE notes (text TEXT)');
    expect((await ucs(['user', 'add', 'ann@example.com', '--db', foreign])).stderr).to.include(
      'not a unified-contact-store database',
    );
    expect(
      await engine.sql(foreign, 'SELECT tablename FROM pg_tables WHERE schemaname = current_schema()'),
    ).to.have.length(1);
    await ucsOk(['user', 'add', 'ann@example.com', '--db', newer]);
    await engine.sql(newer, 'UPDATE ucs_schema SET version = 9999');
    expect((await ucs(['serve', '--port', '0', '--db', newer])).stderr).to.include('newer release');
  });

  it('a failure to connect names its cause, and not the password', async () => {
    const { status, stderr } = await ucs([
      'user',
      'list',
      '--db',
      engine.url.replace('ucs@', 'ucs:hunter2@').replace(/postgres$/, 'absent'),
    ]);
    expect([status, /"absent" does not exist/.test(stderr), stderr.includes('hunter2')]).to.deep.equal([
      1,
      true,
      false,
    ]);
  });

  it('a NUL in a user name is a wrong user name', async () => {
    const server = await serve(['--db', await engine.newStore()]);
    expect((await new Caller(server.url, 'a\0b').call('GetImItemList')).status).to.equal(401);
    await server.stop();
  });
});
