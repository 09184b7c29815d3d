import { expect } from 'chai';
import { send } from '../../support/caller.mjs';
import { makeCertificate, serverCertificate } from '../../support/certificates.mjs';
import { serve, ucs, ucsOk } from '../../support/command.mjs';
import { envelope, operation } from '../../support/envelope.mjs';
import { seedWriters, writer } from '../../support/load.mjs';
import { newStore } from '../../support/stores.mjs';

describe('client certificates', () => {
  it('sign in the user whom they are mapped to, if our CA signed them and they are current', async () => {
    const db = await seedWriters(await newStore());
    const ca = await makeCertificate('Test CA', { extensions: [{ name: 'basicConstraints', cA: true }] });
    const issue = (name, more) =>
      makeCertificate(name, { ca, extensions: [{ name: 'extKeyUsage', clientAuth: true }], ...more });
    const [own, mapped, unmapped] = [await serverCertificate(), await issue('bridge'), await issue('proxy')];
    const expired = await issue('old', { notBeforeDate: new Date('2020-01-01'), notAfterDate: new Date('2021-01-01') });
    const selfSigned = await issue('bridge', { ca: undefined });
    const add = ({ certFile }) => ucs(['cert', 'add', 'a@example.com', certFile, '--json', '--db', db]);
    const { id } = JSON.parse((await add(mapped)).stdout);
    for (const certificate of [expired, selfSigned]) expect((await add(certificate)).status).to.equal(0);
    expect((await add(mapped)).stderr).to.include('already');
    expect((await add({ certFile: mapped.keyFile })).stderr).to.include('not a certificate');

    const server = await serve([
      '--db',
      db,
      '--tls-cert',
      own.certFile,
      '--tls-key',
      own.keyFile,
      '--tls-client-ca',
      ca.certFile,
    ]);
    const statusOf = async ({ cert, key }, user) => {
      const headers = user ? { authorization: writer('', user).authorization } : {};
      return (await send(server.url, { body: envelope(operation('GetImItemList')), ca: own.cert, cert, key, headers }))
        .status;
    };
    expect(await Promise.all([mapped, unmapped, expired, selfSigned, {}].map((each) => statusOf(each)))).to.deep.equal([
      200, 401, 401, 401, 401,
    ]);
    expect([
      await statusOf(unmapped, 'b@example.com'),
      await statusOf({}, 'b@example.com'),
      await statusOf(mapped, 'b@example.com'),
    ]).to.deep.equal([200, 200, 401]);
    await ucsOk(['cert', 'revoke', id, '--db', db]);
    expect(await statusOf(mapped)).to.equal(401);
    expect(JSON.parse(await ucsOk(['cert', 'list', '--json', '--db', db]))).to.have.length(2);
    await server.stop();
  });
});
