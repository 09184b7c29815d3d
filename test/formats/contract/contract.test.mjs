import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import soap from 'soap';
import { all, first, PASSWORD, send, textOf } from '../../support/caller.mjs';
import { ROOT } from '../../support/command.mjs';
import { NS } from '../../support/envelope.mjs';
import { OPERATIONS } from '../../support/internals.mjs';
import { useWorld } from '../../support/world.mjs';
import { attributeOf, parseXml } from '../../support/xml.mjs';

const read = (path) => parseXml(readFileSync(join(ROOT, path), 'utf8'));
const nameOf = (element) => attributeOf(element, 'name');
const operationsOf = (parent) => parent.children.filter(({ name }) => name === 'operation');

describe('the contract', () => {
  const wsdls = ['services', 'extensions'].map((name) => read(`wsdl/${name}.wsdl`));
  const operationsIn = (part) => wsdls.flatMap((wsdl) => operationsOf(first(wsdl, part)));

  it('has the same operations in the port type, the binding and the table', () => {
    const table = OPERATIONS.map(({ name }) => name);
    expect(operationsIn('portType').map(nameOf)).to.have.members(table);
    expect(operationsIn('binding').map(nameOf)).to.have.members(table);
  });

  it('gives each operation its action and the CallContext header', () => {
    for (const operation of operationsIn('binding')) {
      expect(attributeOf(operation.children[0], 'soapAction')).to.be.oneOf(
        [NS.m, NS.u].map((namespace) => `${namespace}/${nameOf(operation)}`),
      );
      expect(all(operation, 'header').map((header) => attributeOf(header, 'part'))).to.include('CallContext');
    }
  });

  it('documents each operation and field', () => {
    const schemas = readdirSync(join(ROOT, 'xsd'), { recursive: true })
      .filter((name) => name.endsWith('.xsd'))
      .map((name) => read(`xsd/${name}`));
    const declared = [
      ...operationsIn('portType'),
      ...schemas.flatMap((schema) => [...all(schema, 'element'), ...all(schema, 'attribute')]),
    ];
    const undocumented = declared.filter(({ children }) => !children[0] || !textOf(children[0], 'documentation'));
    expect(undocumented.map(nameOf)).to.deep.equal([]);
  });

  describe('as served', () => {
    const world = useWorld();
    const get = (path, headers) => send(new URL(path, world.url), { method: 'GET', headers });

    for (const path of [
      '/EWS/Services.wsdl',
      '/ews/services.WSDL/',
      '/EWS/Exchange.asmx?wsdl',
      '/ews/exchange.asmx/?WSDL',
    ]) {
      it(`is at ${path}, with its XSDs beside it and no credentials`, async () => {
        const { status, root } = await get(path);
        expect(status).to.equal(200);
        expect(attributeOf(first(root, 'address'), 'location')).to.equal(world.url);
        expect(['service', 'port', 'binding'].map((name) => nameOf(first(root, name)))).to.deep.equal([
          'ExchangeServices',
          'ExchangeServicePort',
          'ExchangeServiceBinding',
        ]);
        const locations = all(root, 'import').map((element) => attributeOf(element, 'schemaLocation'));
        expect(locations).to.deep.equal(['messages.xsd', 'types.xsd']);
        for (const location of locations)
          expect((await get(new URL(location, new URL(path, world.url)))).root.name).to.equal('schema');
      });
    }

    it('names the address that it was asked for at, but not a forwarded or an ill-formed one', async () => {
      const address = async (headers) =>
        attributeOf(first((await get('/EWS/Services.wsdl', headers)).root, 'address'), 'location');
      expect(await address({ host: 'ucs.example:81' })).to.equal('http://ucs.example:81/EWS/Exchange.asmx');
      expect(await address({ 'x-forwarded-host': 'elsewhere.example', 'x-forwarded-proto': 'https' })).to.equal(
        world.url,
      );
      expect(await address({ host: 'a"><b' })).to.equal(world.url);
    });

    it('makes a working node-soap client', async () => {
      const client = await soap.createClientAsync(`${world.url}?wsdl`);
      client.addSoapHeader({ CallContext: { User: 'ann@example.com', Password: PASSWORD } }, '', 'u', NS.u);
      const [reply] = await client.AddNewImContactToGroupAsync({ ImAddress: 'bob@example.com', DisplayName: 'Bob' });
      expect(reply.Persona.DisplayName).to.equal('Bob');
      expect(await world.ann.addresses()).to.deep.equal(['bob@example.com']);
    });
  });
});
