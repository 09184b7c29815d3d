import { expect } from 'chai';
import { databaseWarning } from '../../support/internals.mjs';

const [PLAIN, UNVERIFIED, NONE] = [/without TLS/, /is not verified/, /^$/];
const REMOTE = 'postgres://ucs:hunter2@db.example.com/ucs';
/** Any file will do, since nothing here connects. */
const CA = `sslrootcert=${new URL(import.meta.url).pathname}`;

describe('the warning about a database off loopback', () => {
  const VARIABLES = ['PGHOST', 'PGSSLMODE', 'NODE_TLS_REJECT_UNAUTHORIZED'];
  const original = { ...process.env };
  function setVariables(values) {
    for (const name of VARIABLES)
      if (name in values) process.env[name] = values[name];
      else delete process.env[name];
  }
  afterEach(() => setVariables(original));

  for (const [location, expected, variables = {}] of [
    ['ucs.db', NONE, { PGHOST: 'db.example.com' }],
    ['postgres://localhost/ucs', NONE, { PGHOST: 'db.example.com' }],
    ['postgres://127.8.9.1/ucs?sslmode=no-verify', NONE],
    ['postgres://[::1]:5433/ucs', NONE],
    ['postgres:///ucs', NONE],
    ['postgres:///ucs', NONE, { PGHOST: '/run/postgresql' }],
    ['postgres://%2Frun%2Fpostgresql/ucs', NONE],
    [`${REMOTE}?host=/run/postgresql`, NONE],
    ['postgres://ucs:hunter2@db.example.com:port/ucs', NONE],
    [REMOTE, PLAIN],
    ['POSTGRESQL://192.0.2.1/ucs', PLAIN],
    ['postgres://[2001:db8::1]/ucs', PLAIN],
    ['postgres://127.0.0.1.example.com/ucs', PLAIN],
    ['postgres://localhost/ucs?host=db.example.com', PLAIN],
    ['postgres://ucs@/ucs', PLAIN, { PGHOST: 'db.example.com' }],
    [`${REMOTE}?ssl=0`, PLAIN],
    [`${REMOTE}?sslmode=disable&${CA}`, PLAIN, { PGSSLMODE: 'verify-full' }],
    [REMOTE, PLAIN, { PGSSLMODE: 'allow' }],
    [REMOTE, PLAIN, { PGSSLMODE: 'verify_full' }],
    [REMOTE, UNVERIFIED, { PGSSLMODE: 'no-verify' }],
    [`${REMOTE}?sslmode=no-verify`, UNVERIFIED],
    [`${REMOTE}?ssl=no-verify`, UNVERIFIED],
    [`${REMOTE}?uselibpqcompat=true&sslmode=prefer`, UNVERIFIED],
    [`${REMOTE}?uselibpqcompat=true&sslmode=require`, UNVERIFIED],
    [`${REMOTE}?uselibpqcompat=true&sslmode=verify-ca&${CA}`, UNVERIFIED],
    [`${REMOTE}?sslmode=verify-full`, UNVERIFIED, { NODE_TLS_REJECT_UNAUTHORIZED: '0' }],
    [`${REMOTE}?sslmode=verify-full&${CA}`, NONE, { PGSSLMODE: 'disable' }],
    [`${REMOTE}?uselibpqcompat=true&sslmode=verify-full`, NONE],
    [`${REMOTE}?${CA}`, NONE],
    [`${REMOTE}?ssl=true`, NONE],
    [REMOTE, NONE, { PGSSLMODE: 'require' }],
    [REMOTE, NONE, { PGSSLMODE: 'verify-full' }],
  ]) {
    it(`matches ${expected} for ${location.replace(CA, 'sslrootcert=FILE')} ${JSON.stringify(variables)}`, async () => {
      setVariables(variables);
      expect((await databaseWarning(location)) ?? '')
        .to.match(expected)
        .and.not.include('hunter2');
    });
  }
});
