import { expect } from 'chai';
import { AddressBookClient } from '../../support/book.mjs';
import { DavClient, jpeg, lines, outcomeOf, photoLine, unfolded } from '../../support/carddav.mjs';
import { useWorld } from '../../support/world.mjs';

const A = 'contacts/a.vcf';
const NAME = ['FN:A B', 'N:B;A;;;'];
const GROUP = 'X-ADDRESSBOOKSERVER-KIND:group';
const members = (count) =>
  Array.from({ length: count }, (_, n) => `X-ADDRESSBOOKSERVER-MEMBER:urn:uuid:${String(n).padStart(36, '0')}`);

describe('the lines of a vCard over CardDAV', () => {
  const world = useWorld();
  let ann, ews;
  beforeEach(() => ([ann, ews] = [new DavClient(world.ann), new AddressBookClient(world.ann)]));

  const send = (version, content) =>
    ann.put(A, lines('BEGIN:VCARD', `VERSION:${version}`, 'UID:a', ...content, 'END:VCARD'));
  const put = async (version, content) => {
    const { status, text } = await send(version, content);
    expect(status, text).to.be.oneOf([201, 204]);
  };
  const get = async (version = '3.0') =>
    (await ann.linesAt(A, { Accept: `text/vcard;version=${version}` })).slice(2, -1).filter((line) => line !== 'UID:a');
  const onlyId = async () => Object.values((await ews.find()).RootFolder.Items).flat()[0].ItemId;

  const LONG_NAME = `FN:${'y'.repeat(257)}`;
  for (const [what, content, version = '3.0'] of [
    ['a name that is too long for its field', [LONG_NAME, 'N:B;A;;;']],
    ['an empty name beside its parts', ['FN:', 'N:B;A;;;']],
    ['an empty name beside a company', ['FN:', 'N:;;;;', 'ORG:Acme;']],
    ['an empty name beside an address', ['FN:', 'N:;;;;', 'EMAIL;TYPE=INTERNET:a@example.org']],
    ['a repeated line', [...NAME, 'NOTE:a', 'NOTE:a']],
    ["Outlook's anniversary in 4.0", [...NAME, 'X-MS-ANNIVERSARY:20010203'], '4.0'],
    ["a group's short N", ['FN:G', 'N:G', GROUP]],
    ["a group's empty N", ['FN:G', 'N:;;;;', GROUP]],
    ["Apple's members in 4.0", ['FN:G', 'N:G;;;;', GROUP, ...members(2)], '4.0'],
    ['many members beside a value that fits no field', [LONG_NAME, 'N:;;;;', GROUP, ...members(300)]],
  ])
    it(`come back with ${what}`, async () => {
      for (let round = 0; round < 2; round++) {
        await put(version, content);
        expect((await get(version)).sort()).to.eql(content.toSorted());
      }
    });

  it('have an FN that fits no field until EWS changes the name', async () => {
    await put('3.0', [LONG_NAME, 'N:B;A;;;']);
    await ews.set(await onlyId(), 'JobTitle', 'Cook');
    expect(await get()).to.eql([LONG_NAME, 'N:B;A;;;', 'TITLE:Cook']);
    await ews.set(await onlyId(), 'DisplayName', 'Al');
    expect(await get()).to.eql(['FN:Al', 'N:B;A;;;', 'TITLE:Cook']);
  });

  const IMAGE = jpeg(20).toString('base64');
  for (const [stored, other, content] of [
    [
      '4.0',
      '3.0',
      [
        'TEL;VALUE=uri;TYPE="voice,home";PREF=1:tel:+1-555;ext=5',
        'TZ:-0500',
        'BDAY;VALUE=date-and-or-time:--0412',
        `PHOTO;MEDIATYPE=image/jpeg:data:image/jpeg;base64,${IMAGE}`,
      ],
    ],
    ['3.0', '4.0', ['TEL;type=CELL;type=pref:1', 'BDAY;VALUE=date:1990-04-12', `PHOTO;TYPE=jpeg;ENCODING=B:${IMAGE}`]],
  ])
    it(`stay as they came in ${stored} unless a client of ${other} changes them`, async () => {
      await put(stored, [...NAME, ...content]);
      const edited = [...(await get(other)), 'EMAIL;type=pref:a@example.org'];
      for (let round = 0; round < 2; round++) {
        await put(other, edited);
        expect(await get(other)).to.eql(edited);
        expect((await get(stored)).slice(0, -1)).to.eql([...NAME, ...content]);
      }
      await put(stored, await get(stored));
      expect(await get(other)).to.eql(edited);
      await put(
        other,
        edited.map((line) => line.replace(/^TEL.*/, 'TEL:2')),
      );
      expect((await get(stored)).slice(2, -1)).to.eql(['TEL:2', ...content.slice(1)]);
    });

  for (const version of ['3.0', '4.0'])
    it(`reach iOS with no quoted semicolon, and lose none in its edit, if they came in ${version}`, async () => {
      const content = ['FN:A B', 'N;JSCOMPS=";1;0":B;A;;;', 'ADR;LABEL="1 Main; Apt 2: 5%3B é";X-A="b:c":;;x;y;;;'];
      await put(version, content);
      const ios = new DavClient(world.ann, { 'User-Agent': 'iOS/17.5 (21F79) dataaccessd/1.0' });
      expect(await get()).to.eql(content);
      const { text } = await ios.get(A);
      expect(
        unfolded(text)
          .join()
          .match(/"[^"]*"/g),
      ).to.eql(['"b:c"']);
      expect((await ios.multiget('contacts/', ['a.vcf']))[0].found['address-data'].text).to.equal(text);
      const moved = (line) => line.replace(';x;y;', ';x;z;');
      const edited = unfolded(text).map(moved);
      await ios.put(A, lines(...edited));
      expect([await ios.linesAt(A), await get(version)]).to.eql([edited, content.map(moved)]);
    });

  it('cannot be forged through an encoded parameter', async () => {
    const content = [...NAME, 'X-A;X-UCS-ENCODED-B=%22%3B%0D%0AUID%3Ab%22:1', 'X-A;X-UCS-ENCODED-B=a%3BC%3Dd%3A:1'];
    await put('3.0', content);
    expect(await get('4.0')).to.eql(content);
  });

  it('may hold a logo, a second photo, a long note, or 10,000 members', async () => {
    const image = photoLine(jpeg(100_000));
    for (const content of [
      [...NAME, photoLine(jpeg(100_000, 1)), image, image.replace('PHOTO', 'LOGO')],
      [...NAME, `NOTE:${'n'.repeat(500_000)}`],
      ['FN:G', 'N:G;;;;', GROUP, ...members(10_000)],
    ]) {
      await ann.delete(A);
      await put('3.0', content);
      expect((await get()).sort().join() === content.toSorted().join()).to.equal(true);
    }
  });

  it('are refused with the limit that they exceed', async () => {
    const tooLong = /524288 characters in all\. NOTE, at line 6,/;
    for (const [content, message] of [
      [[`NOTE:${'n'.repeat(600_000)}`], tooLong],
      [[`NOTE:${'n'.repeat(524_200)}`, 'TITLE:a'], tooLong],
      [[GROUP, ...members(10_001)], /may have 10000 members/],
      [
        [GROUP, ...members(9000).map((line) => line.replace(/.*uuid/, 'MEMBER:mailto') + '@example.org')],
        /members of a group may have 524288 characters/,
      ],
      [Array(2000).fill('X-A:1'), /may have 2000 properties/],
      [[`NOTE:${'n'.repeat(40_000)}`, photoLine(jpeg(5 * 2 ** 20 + 1))], /PHOTO: The photo is larger than 5 MiB/],
    ]) {
      const reply = await send('3.0', [...NAME, ...content]);
      expect(outcomeOf(reply)).to.equal('409 max-resource-size');
      expect(reply.text).to.match(message).and.not.include('32000');
    }
  });

  it('lose the PHOTO that was shown, and no other, to a photo that EWS sets', async () => {
    const [old, other] = ['old', 'other'].map((name) => `PHOTO;VALUE=uri:https://x.example/${name}.jpg`);
    for (const rest of [[], [other]]) {
      await put('3.0', [...NAME, old, ...rest]);
      for (const photo of [jpeg(20), jpeg(30)]) {
        await ews.setPhoto(await onlyId(), photo);
        expect((await get()).filter((line) => line.startsWith('PHOTO'))).to.eql([photoLine(photo), ...rest]);
      }
    }
  });

  it('name a telephone quick contact by its number', async () => {
    await world.ann.succeed('AddNewTelUriContactToGroup', {
      TelUriAddress: 'tel:+15550100',
      ImContactSipUriAddress: 'sip:a@example.org',
      ImTelephoneNumber: '+1 555 0100',
    });
    const [name] = await ann.list('quick-contacts/');
    expect(await ann.linesAt(`quick-contacts/${name}`)).to.include.members(['FN:+1 555 0100', 'N:+1 555 0100;;;;']);
  });

  it('make a private contact public only with CLASS:PUBLIC', async () => {
    await put('3.0', [...NAME, 'CLASS:PRIVATE']);
    await put('3.0', NAME);
    expect(await get()).to.include('CLASS:PRIVATE');
    await put('3.0', [...NAME, 'CLASS:PUBLIC']);
    expect(await ews.get(await onlyId())).to.include({ Sensitivity: 'Normal' });
  });
});
