import { expect } from 'chai';
import { envelope } from '../../../support/envelope.mjs';
import { contentXml, JSON_OPERATIONS } from '../../../support/internals.mjs';
import { callJson, dataOf, sampleJson } from '../../../support/json.mjs';
import { populateMailbox, idPathsOf, sampleRequest } from '../../../support/sample-requests.mjs';
import { useWorld } from '../../../support/world.mjs';
import { parseXml } from '../../../support/xml.mjs';

/** What two mailboxes with one history differ in: ids, stamps and times. */
const RANDOM = /^(Id|ChangeKey|RootItemId|RootItemChangeKey|Stamp|Token|SyncState|EndpointId|RelevanceScore)$/;
const TIME = /^\d{4}-\d\d-\d\dT/;

/** XML cannot tell an empty array or value from none. */
const comparable = (data, mask) =>
  JSON.parse(JSON.stringify(data), (name, value) => {
    if (value.length === 0 && (Array.isArray(value) || name === '$xml')) return undefined;
    // Reading it from an envelope has written it anew.
    if (name === 'PublicationGrammar') return contentXml(parseXml(`<a>${value}</a>`), []);
    return mask && typeof value === 'string' && (RANDOM.test(name) || TIME.test(value)) ? name : value;
  });

const codeOf = ({ json }) => json.ResponseCode ?? Object.values(json.ResponseMessages)[0][0].ResponseCode;

describe('JSON and SOAP', () => {
  const world = useWorld();

  for (const name of JSON_OPERATIONS) {
    it(`agree on ${name}`, async () => {
      const { ann, bob, server } = world;
      const viaSoap = (idFor) => ann.post(envelope(sampleRequest(name, idFor)), { 'x-ucs-reply-form': 'schema' });
      const viaJson = (idFor) => callJson(ann, name, sampleJson(name, idFor));
      const onlyReads = /^(Get|Find|Resolve|Expand|Sync)/.test(name);
      let own = await populateMailbox(ann);
      const others = await populateMailbox(bob);

      for (const path of idPathsOf(name))
        for (const wrong of [others(path), 'nonsense']) {
          const idFor = (at) => (at === path ? wrong : own(at));
          const [soap, json] = [await viaSoap(idFor), await viaJson(idFor)];
          expect(codeOf(json), `${path}: ${json.text}`).to.equal(soap.code);
          if (json.status !== 200)
            expect(json.json, path).to.include({ MessageText: soap.message }).and.have.property('Field');
        }

      const soap = await viaSoap(own);
      const listLeft = async () =>
        comparable((await ann.list()).groups.map(({ name, members }) => [name, members.length]));
      const left = await listLeft();
      if (!onlyReads) {
        await server.reset();
        own = await populateMailbox(ann);
        await populateMailbox(bob);
      }
      const json = await viaJson(own);
      expect([soap.code, json.status], json.text).to.deep.equal(['NoError', 200]);
      expect(comparable(json.json, !onlyReads)).to.deep.equal(comparable(dataOf(name, soap), !onlyReads));
      expect(await listLeft()).to.deep.equal(left);
    });
  }
});
