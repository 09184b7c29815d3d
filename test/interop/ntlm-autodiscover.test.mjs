import { join } from 'node:path';
import { expect } from 'chai';
import ews from 'ews-javascript-api';
import { PASSWORD } from '../support/caller.mjs';
import { ROOT, serve, ucsOk } from '../support/command.mjs';
import { envelope, operation } from '../support/envelope.mjs';
import { newStore } from '../support/stores.mjs';
import { needs, program, PYTHON, pythonModule, succeed } from '../support/tools.mjs';
import { withMd4 } from './toolchains.mjs';

const ANN = 'ann@example.com';

describe('NTLM and Autodiscover, with real clients', () => {
  needs(program('curl'), pythonModule('exchangelib'), pythonModule('zeep'));
  let server;
  let appPassword;
  before(async () => {
    const db = await newStore();
    await ucsOk(['user', 'add', ANN, '--password-stdin', '--db', db], { input: PASSWORD });
    appPassword = (await ucsOk(['app-password', 'create', ANN, '--db', db])).trim();
    server = await serve(['--db', db, '--ntlm']);
  });
  after(() => server?.stop());

  it('curl makes two calls on one connection', async () => {
    const args = [
      '--noproxy',
      '*',
      '--ntlm',
      '-u',
      `${ANN}:${appPassword}`,
      '-d',
      envelope(operation('GetImItemList')),
      server.url,
      server.url,
    ];
    expect((await succeed('curl', args)).stdout.match(/>NoError</g)).to.have.length(2);
  });

  it('exchangelib chooses NTLM, signs in, and reads the plain form', async () => {
    const args = [join(ROOT, 'test/interop/exchangelib_sign_in.py'), server.url, ANN, appPassword];
    const { stdout } = await succeed(PYTHON, args, { env: { ...withMd4(), no_proxy: '127.0.0.1' } });
    expect(JSON.parse(stdout)).to.deep.equal(['NTLM', '15.1.2507.6', server.url, ANN]);
    await server.output(/"operation":"ConvertId".*"caller":"ann@example.com"/, 'stderr');
  });

  it('zeep, generated from the WSDL of the SOAP form, gets the endpoint', async () => {
    const wsdl = new URL('/Autodiscover/Services.wsdl', server.url).href;
    const args = [join(ROOT, 'test/interop/zeep_autodiscover.py'), wsdl, ANN, PASSWORD];
    expect((await succeed(PYTHON, args, { env: { no_proxy: '127.0.0.1' } })).stdout.trim()).to.equal(server.url);
  });

  it('ews-javascript-api reads the SOAP form', async () => {
    ews.EwsLogging.DebugLogEnabled = false;
    const service = new ews.AutodiscoverService(
      new ews.Uri(new URL('/autodiscover/autodiscover.svc', server.url).href),
      ews.ExchangeVersion.Exchange2013,
    );
    service.Credentials = new ews.WebCredentials(ANN, PASSWORD);
    const response = await service.GetUserSettings(ANN, [
      ews.UserSettingName.ExternalEwsUrl,
      ews.UserSettingName.UserDN,
    ]);
    expect(response.Settings.get(ews.UserSettingName.ExternalEwsUrl)).to.equal(server.url);
  });
});
