import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import soap from 'soap';
import { Caller, PASSWORD } from '../support/caller.mjs';
import { ROOT, scratchFolder, serve, ucsOk } from '../support/command.mjs';
import { needs, PYTHON, succeed } from '../support/tools.mjs';
import { useWorld } from '../support/world.mjs';
import { SCHEMA } from './microsoft.mjs';
import { INTEROP_MODULES, TOOLCHAINS } from './toolchains.mjs';

const USER = 'ann@example.com';
const ZOE = { address: 'sip:zoe@example.com', name: 'Zoë 𠮷田' };

/** The calls of each example that succeed, in order, and what it prints or stores that the others do not. */
const EXAMPLES = {
  zeep: {
    calls: ['AddImGroup', 'AddNewImContactToGroup', 'SetImGroup', 'GetImItemList', 'RemoveImGroup'],
    prints: ['Groups: Other Contacts, Tagged, Favorites, Équipe'],
  },
  php: {
    calls: ['AddNewImContactToGroup', 'AddDistributionGroupToImList', 'RemoveDistributionGroupFromImList'],
    prints: ['Distribution group: Sales <sales@example.com>'],
  },
  java: { calls: ['AddNewImContactToGroup', 'TagImContact', 'UntagImContact'] },
  csharp: {
    calls: ['AddNewImContactToGroup', 'GetImItemList', 'AddImContactToGroup', 'RemoveImContactFromGroup'],
    members: { 'Other Contacts': [], Favorites: [ZOE.address] },
  },
  gsoap: { calls: ['AddNewImContactToGroup', 'SetImListMigrationCompleted'], migrated: true },
  'node-soap': {
    calls: ['AddNewImContactToGroup', 'AddNewTelUriContactToGroup', 'RemoveContactFromImList'],
    prints: ['Phone: 425 555 0100'],
  },
  'node-ews': {
    calls: ['AddNewImContactToGroup', 'GetImItems'],
    // Its dependencies use modules that Node deprecates after version 20.
    env: { NODE_OPTIONS: '--no-deprecation' },
    modules: INTEROP_MODULES,
  },
};

/** Runs an example from a copy outside the checkout, against a new server, and gathers all that it left behind. */
async function runExample(name, { env, modules = join(ROOT, 'node_modules') }) {
  const [home, copy, cwd] = [scratchFolder(), scratchFolder(), scratchFolder()];
  cpSync(join(ROOT, 'examples', name), copy, { recursive: true });
  symlinkSync(modules, join(cwd, 'node_modules'));
  await ucsOk(['user', 'add', USER, '--password-stdin'], { cwd: home, input: PASSWORD });
  const server = await serve([], { cwd: home });
  try {
    const account = { EWS_URL: server.url, EWS_USER: USER, EWS_PASSWORD: PASSWORD };
    // The C locale shows up a program that leaves its encoding to chance.
    const machine = { PYTHON, LC_ALL: 'C', no_proxy: '127.0.0.1' };
    const output = await succeed(join(copy, 'run.sh'), [], { cwd, env: { ...account, ...machine, ...env } });
    const { contacts } = await new Caller(server.url, USER).list();
    const stored = JSON.parse(await ucsOk(['list', USER, '--json'], { cwd: home }));
    const log = (await server.stop()).stderr.trim().split('\n');
    // The last call is the reading of the list just above.
    const calls = log
      .map((line) => JSON.parse(line))
      .filter(({ caller }) => caller)
      .slice(0, -1);
    return { ...output, contactId: contacts[0]?.id, stored, calls };
  } finally {
    await server.stop();
  }
}

describe('the example clients', () => {
  it('use all fifteen IM operations between them', () => {
    expect(new Set(Object.values(EXAMPLES).flatMap(({ calls }) => calls))).to.have.lengthOf(15);
  });

  for (const [name, example] of Object.entries(EXAMPLES)) {
    describe(name, () => {
      needs(...TOOLCHAINS[name]);
      let result;
      before(async () => (result = await runExample(name, example)));

      it('generates, builds and runs with no warning', () => {
        const lines = (result.stdout + result.stderr).split('\n');
        expect(lines.filter((line) => /warning|deprecated|notice|\berror\b/i.test(line))).to.deep.equal([]);
      });

      it('reads a whole persona, a refusal and a fault', () => {
        expect(result.stdout.trimEnd().split('\n')).to.deep.equal([
          `Contact: ${ZOE.name} <${ZOE.address}>`,
          `Source 0: ${result.contactId}`,
          `Name from source 0: ${ZOE.name}`,
          ...(example.prints ?? []),
          'Refusal: ErrorImGroupDisplayNameAlreadyExists',
          'Fault: ErrorSchemaValidation',
        ]);
      });

      it("makes its calls, by the server's log", () => {
        expect(
          result.calls.map(({ caller, operation, responseCode }) => [caller, operation, responseCode]),
        ).to.deep.equal([
          ...example.calls.map((operation) => [USER, operation, 'NoError']),
          [USER, 'AddImGroup', 'ErrorImGroupDisplayNameAlreadyExists'],
          [USER, 'AddImGroup', 'ErrorSchemaValidation'],
        ]);
      });

      it('leaves the list as it should be', () => {
        const { contacts, groups, migrationState } = result.stored;
        expect(contacts).to.deep.equal([
          { ...ZOE, phone: null, tagged: false, subscribed: true, externalUri: null, extension: null },
        ]);
        expect(Object.fromEntries(groups.map((group) => [group.name, group.members]))).to.deep.equal({
          'Other Contacts': [ZOE.address],
          Tagged: [],
          Favorites: [],
          ...example.members,
        });
        expect(migrationState === 'migrated').to.equal(example.migrated ?? false);
      });
    });
  }
});

/** A folder with Microsoft's WSDL, given the service that it lacks. */
function microsoftWsdlFolder(url) {
  const folder = scratchFolder();
  const service =
    '<wsdl:service name="ExchangeServices"><wsdl:port name="ExchangeServicePort" binding="tns:ExchangeServiceBinding">' +
    `<soap:address location="${url}"/></wsdl:port></wsdl:service>`;
  const wsdl = readFileSync(join(SCHEMA.path, 'services.wsdl'), 'utf8');
  writeFileSync(join(folder, 'services.wsdl'), wsdl.replace('</wsdl:definitions>', `${service}$&`));
  for (const file of ['messages.xsd', 'types.xsd', 'xml.xsd']) cpSync(join(SCHEMA.path, file), join(folder, file));
  return folder;
}

/** Each gives a function that calls an operation, by the WSDL in a folder or else by the served one. */
const NODE_CLIENTS = {
  async 'node-ews'(url, username, header, folder) {
    const { default: EWS } = await import('node-ews');
    const temp = folder ?? scratchFolder();
    const ews = new EWS({ host: new URL(url).origin, username, password: PASSWORD, auth: 'basic', temp });
    return (operation, args) => ews.run(operation, args, header);
  },

  async 'node-soap'(url, username, header, folder) {
    const client = await soap.createClientAsync(folder ? join(folder, 'services.wsdl') : `${url}?wsdl`);
    client.setSecurity(new soap.BasicAuthSecurity(username, PASSWORD));
    client.addSoapHeader(header);
    return async (operation, args) => (await client[`${operation}Async`](args))[0];
  },
};

for (const [name, connect] of Object.entries(NODE_CLIENTS)) {
  describe(`${name} code that was written for Microsoft's WSDL`, () => {
    needs(SCHEMA, ...TOOLCHAINS[name]);
    const world = useWorld();
    const header = {
      't:RequestServerVersion': { attributes: { Version: 'Exchange2013' } },
      't:MailboxCulture': 'de-DE',
      't:ExchangeImpersonation': { 't:ConnectingSID': { 't:PrimarySmtpAddress': USER } },
    };

    for (const [whose, wsdlFolder] of Object.entries({ "Microsoft's": microsoftWsdlFolder, ours: () => undefined })) {
      it(`works on ${whose}`, async () => {
        const call = await connect(world.url, world.bridge.address, header, wsdlFolder(world.url));
        const byId = ({ attributes: { Id } }) => ({ attributes: { Id } });

        const GroupId = byId((await call('AddImGroup', { DisplayName: 'Équipe' })).ImGroup.ExchangeStoreId);
        const added = await call('AddNewImContactToGroup', { ImAddress: ZOE.address, DisplayName: ZOE.name, GroupId });
        const contactId = byId(added.Persona.Attributions.Attribution[0].SourceId);
        const nameProperty = { attributes: { PropertyTag: '0x3001', PropertyType: 'String' } };

        for (const [m, t] of [
          ['', ''],
          ['', 't:'],
          ['tns:', 't:'],
        ]) {
          const { ImItemList } = await call('GetImItems', {
            [`${m}ContactIds`]: { [`${t}ItemId`]: [contactId] },
            [`${m}GroupIds`]: { [`${t}ItemId`]: GroupId },
            [`${m}ExtendedProperties`]: { [`${t}ExtendedProperty`]: nameProperty },
          });
          const [persona] = [ImItemList.Personas.Persona].flat();
          const [group] = [ImItemList.Groups.ImGroup].flat();
          expect(persona.ExtendedProperties.ExtendedPropertyAttributedValue[0].Value.Value).to.equal(ZOE.name);
          expect(group.MemberCorrelationKey.ItemId.map(byId)).to.deep.equal([contactId]);
        }

        const groups = (await call('GetImItemList', {})).ImItemList.Groups.ImGroup;
        expect(groups.map(({ DisplayName }) => DisplayName)).to.include.members(['Favoriten', 'Équipe']);
        expect(await world.ann.addresses()).to.deep.equal([ZOE.address]);
      });
    }
  });
}
