import { expect } from 'chai';
import { AddressBookClient } from '../../support/book.mjs';
import { DavClient, lines } from '../../support/carddav.mjs';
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
});
