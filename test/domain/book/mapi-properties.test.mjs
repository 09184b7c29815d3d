import { expect } from 'chai';
import {
  AddressBookClient,
  compared,
  inSet,
  photoOf,
  property,
  propertyValuesOf,
  setProperty,
  tagged,
  withProperties,
} from '../../support/book.mjs';
import { envelope } from '../../support/envelope.mjs';
import { rowsDuring } from '../../support/statements.mjs';
import { useWorld } from '../../support/world.mjs';

const KEYWORDS = inSet('PublicStrings', 'Keywords', 'StringArray');
const [NOTES, URL_NAME] = [tagged('0x1000'), tagged('0x10f3')];
const postal = (Key, part) => (contact) => contact.PhysicalAddresses?.Entry.find((entry) => entry.Key === Key)?.[part];
const phone = (Key) => (contact) => contact.PhoneNumbers?.Entry.find((entry) => entry.Key === Key)?.$value;
const TAG_ORDER = ['City', 'CountryOrRegion', 'PostalCode', 'State', 'Street'];

/** Each property, and how to read its field. */
const ALIASES = [
  [NOTES, ({ Body }) => Body?.$value],
  [KEYWORDS, ({ Categories }) => Categories?.String],
  [tagged('0x3a58', 'StringArray'), ({ Children }) => Children?.String],
  [tagged('0x3a45'), ({ CompleteName }) => CompleteName.Title],
  [inSet('Address', 0x802c), ({ CompleteName }) => CompleteName.YomiFirstName],
  [inSet('Address', 0x802d), ({ PhoneticLastName }) => PhoneticLastName],
  ...TAG_ORDER.map((part, index) => [tagged(`0x${(0x3a59 + index).toString(16)}`), postal('Home', part)]),
  ...TAG_ORDER.map((part, index) => [tagged(`0x${(0x3a5f + index).toString(16)}`), postal('Other', part)]),
  ...['Street', 'City', 'State', 'PostalCode', 'CountryOrRegion'].map((part, index) => [
    inSet('Address', 0x8045 + index),
    postal('Business', part),
  ]),
  [tagged('0x3a1b'), phone('BusinessPhone2')],
  [tagged('0x3a1e'), phone('CarPhone')],
  [tagged('0x3a2f'), phone('HomePhone2')],
];

describe('MAPI properties that are fields', () => {
  const world = useWorld();
  let book;
  beforeEach(() => (book = new AddressBookClient(world.ann)));

  it("lose neither of the two numbers that DavMail writes to the pager's", async () => {
    const PAGER = tagged('0x3a21');
    const [id] = await book.add({ ExtendedProperty: [property(PAGER, '111'), property(PAGER, '222')] });
    async function numbers() {
      const { MimeContent } = await book.get(id, { BaseShape: 'IdOnly', IncludeMimeContent: true });
      return atob(MimeContent.$value).match(/^TEL.*/gm) ?? [];
    }
    const further = (number) => `TEL;X-UCS-FIELD=MorePhoneNumbers:${number}`;
    expect(await numbers()).to.deep.equal(['TEL;TYPE=PAGER:222', further(111)]);
    for (const [sets, deletes, expected] of [
      [['222', '222'], 0, ['TEL;TYPE=PAGER:222', further(111)]],
      [['111', '222'], 0, ['TEL;TYPE=PAGER:222', further(111)]],
      [['333', '444'], 0, ['TEL;TYPE=PAGER:444', further(111), further(333)]],
      [['555'], 1, ['TEL;TYPE=PAGER:555', further(111), further(333)]],
      [[], 2, [further(111), further(333)]],
    ]) {
      const SetItemField = sets.map((number) => setProperty(PAGER, number));
      await book.update(id, { SetItemField, DeleteItemField: Array(deletes).fill({ ExtendedFieldURI: PAGER }) });
      expect(await numbers(), sets.join()).to.deep.equal(expected);
    }
  });
  const read = async (id, ...paths) => propertyValuesOf(await book.get(id, withProperties(...paths)));
  const equalTo = (ExtendedFieldURI, value) =>
    book.names({ Restriction: { IsEqualTo: compared({ ExtendedFieldURI }, value) } });

  it('are written, read, restricted by, sorted by and deleted as their fields', async () => {
    const valuesFor = (start) =>
      ALIASES.map(([{ PropertyType }], index) => (PropertyType === 'String' ? start + index : [start + index]));
    const contactWith = (DisplayName, values) => ({
      DisplayName,
      ExtendedProperty: ALIASES.map(([path], index) => property(path, values[index])),
    });
    const [values, paths] = [valuesFor('z'), ALIASES.map(([path]) => path)];
    const [id] = await book.add(contactWith('A', values), contactWith('B', valuesFor('y')));
    const contact = await book.get(id, withProperties(...paths));
    expect(ALIASES.map(([, fieldOf]) => fieldOf(contact))).to.deep.equal(values);
    expect(propertyValuesOf(contact)).to.deep.equal(values);
    for (const [index, ExtendedFieldURI] of paths.entries()) {
      expect(await equalTo(ExtendedFieldURI, `z${index}`)).to.deep.equal(['A']);
      expect(await book.names({ SortOrder: { FieldOrder: [{ ExtendedFieldURI, Order: 'Ascending' }] } })).to.deep.equal(
        ['B', 'A'],
      );
    }
    const DeleteItemField = paths.map((ExtendedFieldURI) => ({ ExtendedFieldURI }));
    for (const time of ['first', 'second'])
      expect((await book.update(id, { DeleteItemField })).ResponseCode, time).to.equal('NoError');
    const emptied = await book.get(id);
    expect(ALIASES.flatMap(([, fieldOf]) => fieldOf(emptied) ?? [])).to.deep.equal([]);
  });

  it('give HTML notes as text, and keep the markup when that text is written back', async () => {
    const Body = { BodyType: 'HTML', $value: '<p>R&amp;D<br><b>now</b>&#1;</p>' };
    const [id] = await book.add({ DisplayName: 'A', Body });
    expect(await read(id, NOTES)).to.deep.equal(['R&D\nnow']);
    expect(await equalTo(NOTES, 'R&D\nnow')).to.deep.equal(['A']);
    await book.update(id, { SetItemField: [setProperty(NOTES, 'R&D\nnow')] });
    expect(await book.get(id)).to.deep.include({ ItemId: id, Body });
    await book.update(id, { SetItemField: [setProperty(NOTES, 'a < b')] });
    expect((await book.get(id)).Body).to.deep.equal({ BodyType: 'Text', $value: 'a < b' });
  });

  it('make a contact private by the number of its sensitivity', async () => {
    const sensitivity = tagged('0x36', 'Integer');
    const [id] = await book.add({ ExtendedProperty: [property(sensitivity, '2')] });
    expect([(await book.get(id)).Sensitivity, ...(await read(id, sensitivity))]).to.deep.equal(['Private', '2']);
    const refused = await book.update(id, { SetItemField: [setProperty(sensitivity, '4')] });
    expect(refused.ResponseCode).to.equal('ErrorInvalidExtendedPropertyValue');
  });

  it('give the tags that the store sets, in lower-case unpadded hex, whatever a client writes', async () => {
    const [changed, hasPicture] = [tagged('0x3008', 'SystemTime'), inSet('Address', 0x8015, 'Boolean')];
    const [id] = await book.add({
      ExtendedProperty: [property(changed, '2001-01-01T00:00:00Z'), property(hasPicture, 'true')],
    });
    const contact = await book.get(id, withProperties(tagged('0x001A'), tagged('12296', 'SystemTime'), hasPicture));
    expect(contact.ExtendedProperty).to.deep.equal([
      property(tagged('0x1a'), 'IPM.Contact'),
      property(changed, contact.LastModifiedTime),
    ]);
    expect(contact.LastModifiedTime).not.to.match(/^2001/);
  });

  it('number contacts and personal groups as they are created, and tell which has a photo', async () => {
    const [number, hasPicture] = [tagged('0x0E23', 'Integer'), inSet('Address', 0x8015, 'Boolean')];
    const [first] = await book.add({ DisplayName: 'Z', Attachments: photoOf(Buffer.from('a photo')) });
    const DistributionList = [{ ExtendedProperty: [property(tagged('0x3001'), 'Y'), property(URL_NAME, 'y.EML')] }];
    const [{ ItemId: group }] = (await book.first('CreateItem', { Items: { DistributionList } })).Items
      .DistributionList;
    await book.add(...Array.from({ length: 9 }, (_, index) => ({ DisplayName: `A${index}` })));
    expect(await read(first, number, hasPicture)).to.deep.equal(['1', 'true']);
    expect(await read(group, number, hasPicture, tagged('0x1a'), URL_NAME)).to.deep.equal([
      '2',
      'IPM.DistList',
      'y.EML',
    ]);
    const SortOrder = { FieldOrder: [{ ExtendedFieldURI: number, Order: 'Descending' }] };
    expect((await book.names({ SortOrder })).slice(0, 2)).to.deep.equal(['A8', 'A7']);
    expect([await equalTo(URL_NAME, 'y.EML'), await equalTo(hasPicture, 'true')]).to.deep.equal([['Y'], ['Z']]);
  });

  it('find an item by its file name, given or default, without a scan', async () => {
    const others = Array.from({ length: 50 }, (_, index) => ({ DisplayName: `Other ${index}` }));
    const [, plain] = await book.add(
      { DisplayName: 'Zoe', ExtendedProperty: [property(URL_NAME, 'Zoë.EML')] },
      { DisplayName: 'Plain' },
      ...others,
    );
    const [name] = await read(plain, URL_NAME);
    expect(name).to.match(/^[\da-f-]{36}\.EML$/);
    const rows = await rowsDuring(async () => {
      expect([await equalTo(URL_NAME, 'zoë.eml'), await equalTo(URL_NAME, name)]).to.deep.equal([['Zoe'], ['Plain']]);
    });
    expect(rows).to.be.below(others.length);
    await book.update(plain, { SetItemField: [setProperty(URL_NAME, 'x'.repeat(1000))] });
    expect([await equalTo(URL_NAME, name), await equalTo(URL_NAME, 'x'.repeat(1000))]).to.deep.equal([[], ['Plain']]);
  });

  it('refuse a mixed or incomplete name', async () => {
    const [id] = await book.add({});
    for (const ExtendedFieldURI of [
      { ...NOTES, PropertyName: 'x' },
      { PropertyName: 'x', PropertyType: 'String' },
    ]) {
      const results = [
        await book.update(id, { SetItemField: [setProperty(ExtendedFieldURI, 'x')] }),
        await book.update(id, { DeleteItemField: [{ ExtendedFieldURI }] }),
        await book.find({ ItemShape: withProperties(ExtendedFieldURI) }),
        await book.find({ Restriction: { Exists: { ExtendedFieldURI } } }),
        await book.find({ SortOrder: { FieldOrder: [{ ExtendedFieldURI, Order: 'Ascending' }] } }),
      ];
      for (const { ResponseCode } of results) expect(ResponseCode).to.equal('ErrorInvalidExtendedProperty');
    }
  });

  it('are values of their own in version 1 of the contract', async () => {
    const post = async (body) => (await world.ann.post(envelope(body), { 'X-UCS-Contract': '1' })).text;
    const uri = '<t:ExtendedFieldURI PropertyTag="0x3A59" PropertyType="String"/>';
    const stored = `<t:ExtendedProperty>${uri}<t:Value>Oslo</t:Value></t:ExtendedProperty>`;
    await post(`<m:CreateItem><m:Items><t:Contact>${stored}</t:Contact></m:Items></m:CreateItem>`);
    const found = await post(
      `<m:FindItem Traversal="Shallow"><m:ItemShape><t:BaseShape>AllProperties</t:BaseShape><t:AdditionalProperties>${uri}</t:AdditionalProperties></m:ItemShape>` +
        '<m:ParentFolderIds><t:DistinguishedFolderId Id="contacts"/></m:ParentFolderIds></m:FindItem>',
    );
    expect(found).to.include(stored).and.not.include('PhysicalAddresses');
  });
});
