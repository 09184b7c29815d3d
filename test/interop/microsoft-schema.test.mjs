import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../support/command.mjs';
import { DEPARTURES } from '../support/departures.mjs';
import { envelope } from '../support/envelope.mjs';
import { findScenarios, loadContract, OPERATIONS, replayScenario } from '../support/internals.mjs';
import { populateMailbox, idPathsOf, sampleRequest } from '../support/sample-requests.mjs';
import { needs, program, XERCES } from '../support/tools.mjs';
import { startWorld } from '../support/world.mjs';
import { contentOf, JUDGES, NOT_IN_EXCHANGE, SCHEMA } from './microsoft.mjs';

const EXCHANGE_OPERATIONS = OPERATIONS.map(({ name }) => name).filter((name) => !NOT_IN_EXCHANGE.includes(name));

const contract = await loadContract();
const REPLY_NAMES = EXCHANGE_OPERATIONS.map((name) => contract.messagesOf(name).response.name);

/** Microsoft's schema demands a Persona in it, which Exchange has none to give either. */
const isPersonaRefusal = (text) => text.includes('<m:GetPersonaResponseMessage ResponseClass="Error"');

/** The live replies to every fixture, and to each operation, as it is and with each of its ids spoiled. */
async function gatherReplies() {
  const replies = [];
  for (const folder of findScenarios(join(ROOT, 'fixtures'))) {
    if (folder.endsWith('autodiscover')) continue;
    await replayScenario(folder, { onReply: (_, bytes) => replies.push(bytes.toString()) });
  }
  const { server, ann } = await startWorld();
  for (const name of EXCHANGE_OPERATIONS) {
    await server.reset();
    const idFor = await populateMailbox(ann);
    for (const spoiled of [...idPathsOf(name), 'nothing']) {
      replies.push(
        (await ann.postAny(envelope(sampleRequest(name, (path) => (path === spoiled ? 'spoiled' : idFor(path)))))).text,
      );
    }
  }
  await server.close();
  // The ListVersion header goes only to a caller who sent a header that Exchange lacks too.
  return replies.filter(
    (text) => !text.includes('<u:ListVersion') && REPLY_NAMES.includes(contentOf(text).name) && !isPersonaRefusal(text),
  );
}

describe("Microsoft's schema", () => {
  needs(SCHEMA, program('xmllint', 'libxml2-utils'), XERCES);
  let replies;
  before(async () => (replies = await gatherReplies()));

  it("judges replies of each of Exchange's operations", () => {
    expect(new Set(replies.map((text) => contentOf(text).name))).to.have.keys(REPLY_NAMES);
  });

  for (const [name, undo] of Object.entries(DEPARTURES)) {
    it(`is departed from as by Exchange: ${name}`, () => {
      expect(replies.some((text) => undo(text) !== text)).to.equal(true);
    });
  }

  for (const [name, judge] of Object.entries(JUDGES)) {
    it(`holds every reply valid, refusals too, by ${name}`, async () => {
      expect(await judge(replies)).to.deep.equal(replies.map(() => 'valid'));
    });

    it(`finds fault with a misplaced field, by ${name}`, async () => {
      const spoiled = replies.find((text) => text.includes('t:GroupType')).replaceAll('t:GroupType', 'm:GroupType');
      expect((await judge([spoiled]))[0]).to.include('GroupType');
    });
  }

  it('has each of our response codes, those of faults too', async () => {
    const theirs = readFileSync(join(SCHEMA.path, 'messages.xsd'), 'utf8');
    const { values } = contract.model.types.get('m:ResponseCodeType');
    expect(values.filter((code) => !theirs.includes(`value="${code}"`))).to.deep.equal([]);
  });
});
