import { expect } from 'chai';
import fc from 'fast-check';
import { all, idOf, textOf } from '../../support/caller.mjs';
import { useWorld } from '../../support/world.mjs';

describe('the list', () => {
  const world = useWorld({ distributionLists: [{ address: 'board@other.example', name: 'The secret board' }] });
  const codeOf = async (name, fields) => (await world.ann.call(name, fields)).code;
  const addPhone = (TelUriAddress, more) =>
    world.ann.call('AddNewTelUriContactToGroup', {
      TelUriAddress,
      ImContactSipUriAddress: 'a@example.com',
      ImTelephoneNumber: '1',
      ...more,
    });

  describe('gives text back as it was sent', () => {
    const TEXTS = [
      '007',
      'true',
      '1e3',
      'null',
      'R & D',
      ']]>',
      '&amp;lt;',
      '👩‍👩‍👧',
      '  padded ',
      'a\tb\nc\r\nd',
      '<?xml version="1.0"?><a/>',
      "'; DROP TABLE contacts; --",
      '$& $1',
      '\uFEFFa byte-order mark at the start',
    ];
    for (const text of TEXTS) {
      it(JSON.stringify(text), async () => {
        await world.ann.addContact('bob@example.com', text, await world.ann.addGroup(text));
        const { groups, contacts } = await world.ann.list();
        expect([groups.at(-1).name, contacts[0].name]).to.deep.equal([text, text]);
      });
    }

    it('from CDATA that holds XML', async () => {
      const reply = await world.ann.succeed('AddImGroup', {
        DisplayName: { xml: '<![CDATA[<?xml version="1.0"?><a>b</a>]]>' },
      });
      expect(textOf(reply, 'DisplayName')).to.equal('<?xml version="1.0"?><a>b</a>');
    });

    it('for any name that XML can hold', async () => {
      // eslint-disable-next-line no-control-regex -- what XML cannot hold
      const NOT_IN_XML = /[\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]/;
      const anyName = fc
        .string({ unit: 'binary', minLength: 1 })
        .filter((text) => text.trim() && !NOT_IN_XML.test(text));
      const property = fc.asyncProperty(anyName, async (name) => {
        await world.ann.addContact('bob@example.com', name);
        expect((await world.ann.list()).contacts[0].name).to.equal(name);
      });
      await fc.assert(property, { seed: 1, numRuns: 100 });
    });
  });

  it('takes 256 characters in a name or address, and refuses 257', async () => {
    const GroupId = await world.ann.addGroup('Team');
    const address = (length) => `${'a'.repeat(length - 10)}@x.example`;
    for (const [length, code] of [
      [257, 'ErrorInvalidArgument'],
      [256, 'NoError'],
    ]) {
      const codes = [
        await codeOf('AddImGroup', { DisplayName: '😀'.repeat(length) }),
        await codeOf('SetImGroup', { GroupId, NewDisplayName: 'n'.repeat(length) }),
        await codeOf('AddNewImContactToGroup', { ImAddress: address(length) }),
        await codeOf('AddNewImContactToGroup', { ImAddress: 'bob@x.example', DisplayName: 'n'.repeat(length) }),
        await codeOf('AddDistributionGroupToImList', { SmtpAddress: address(length) }),
        (await addPhone('tel:+1', { ImTelephoneNumber: '1'.repeat(length) })).code,
      ];
      expect(codes).to.deep.equal(codes.map(() => code));
    }
  });

  it('holds 1,000 contacts and 64 added groups, however many calls race for the last place', async () => {
    const tally = async (count, call) => {
      const codes = [];
      for (let start = 0; start < count; start += 35) {
        codes.push(...(await Promise.all(Array.from({ length: 35 }, (_, index) => call(start + index)))));
      }
      return [
        codes.filter((code) => code === 'NoError').length,
        ...new Set(codes.filter((code) => code !== 'NoError')),
      ];
    };
    expect(await tally(1015, (n) => codeOf('AddNewImContactToGroup', { ImAddress: `${n}@x.example` }))).to.deep.equal([
      1000,
      'ErrorImContactLimitReached',
    ]);
    expect(await tally(70, (n) => codeOf('AddImGroup', { DisplayName: `${n}` }))).to.deep.equal([
      64,
      'ErrorImGroupLimitReached',
    ]);
    expect(await codeOf('AddNewImContactToGroup', { ImAddress: '1@x.example', DisplayName: 'Known' })).to.equal(
      'NoError',
    );
  });

  it('takes a blank name for no name', async () => {
    for (const name of ['Bob', ' ', '\u3000']) await world.ann.addContact('bob@example.com', name);
    expect((await world.ann.list()).contacts[0].name).to.equal('Bob');
  });

  it('takes the addresses that people have', async () => {
    const addresses = [
      "o'brien@x.example",
      'bob(gmail.com)@msn.example',
      'sip:+1425@x.example;user=phone',
      'sips:a@x.example:5061',
      'ü@bücher.example',
      'skype:live:bob',
      'tel:+1-425',
      'a@localhost',
    ];
    for (const address of addresses) await world.ann.addContact(` \u200B${address}\u202C\n`);
    expect(await world.ann.addresses()).to.have.members(addresses);
  });

  it('refuses text that is no address', async () => {
    for (const ImAddress of [
      ' ',
      'bob',
      'bob@',
      '@x.example',
      'a b@x.example',
      'a@b@c',
      'a@x..example',
      'sip:',
      'sip:bob',
      'sip:sip:a@x.example',
      'xmpp:',
      'tel:abc',
      'C:\\temp',
      'xmpp:@',
      'a\u200Bb@x.example',
      'Bob <b@x.example>',
    ]) {
      expect(await codeOf('AddNewImContactToGroup', { ImAddress }), ImAddress).to.equal('ErrorInvalidArgument');
    }
  });

  it('tells phone contacts apart by number and extension, not by separators', async () => {
    const ids = [];
    for (const uri of [
      'tel:+1-425-555-0100;ext=12',
      'TEL:+1 (425) 555.0100;EXT=1-2',
      'tel:+14255550100;ext=13',
      'tel:+14255550100',
    ]) {
      ids.push(idOf((await addPhone(uri)).root, 'SourceId'));
    }
    expect(ids.map((id) => ids.indexOf(id))).to.deep.equal([0, 0, 2, 3]);
  });

  it('keeps group names unique across case folding and cultures, and refuses a blank one', async () => {
    for (const name of ['Straße', 'Kir', 'Kır']) await world.ann.addGroup(name);
    for (const DisplayName of ['STRASSE', 'other contacts ', 'Favoriten']) {
      expect(await codeOf('AddImGroup', { DisplayName })).to.equal('ErrorImGroupDisplayNameAlreadyExists');
    }
    expect(await codeOf('AddImGroup', { DisplayName: '  ' })).to.equal('ErrorInvalidArgument');
  });

  it("refuses a persona's id for its contact's, and ignores a stale change key", async () => {
    const reply = await world.ann.succeed('AddNewImContactToGroup', { ImAddress: 'bob@example.com' });
    expect(await codeOf('TagImContact', { ContactId: idOf(reply, 'PersonaId') })).to.equal('ErrorInvalidImContactId');
    const ContactIds = { xml: `<t:ItemId Id="${idOf(reply, 'SourceId')}" ChangeKey="stale"/>` };
    expect(all(await world.ann.succeed('GetImItems', { ContactIds }), 'Persona')).to.have.length(1);
  });

  it('returns an extended property once, however often it is asked for', async () => {
    const xml = ['0x3001', '12289']
      .map((tag) => `<t:ExtendedProperty PropertyTag="${tag}" PropertyType="String"/>`)
      .join('');
    const reply = await world.ann.succeed('GetImItemList', { ExtendedProperties: { xml } });
    expect(all(reply, 'Value').map(({ text }) => text)).to.deep.equal(['Other Contacts', 'Tagged', 'Favorites']);
  });

  it("never takes a distribution group's name from another tenant's directory", async () => {
    const nameFor = async (caller) =>
      textOf(
        await caller.succeed('AddDistributionGroupToImList', { SmtpAddress: 'board@other.example' }),
        'DisplayName',
      );
    expect([await nameFor(world.ann), await nameFor(world.zoe)]).to.deep.equal([
      'board@other.example',
      'The secret board',
    ]);
  });
});
