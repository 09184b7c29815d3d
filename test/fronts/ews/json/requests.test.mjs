import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import fc from 'fast-check';
import { callJson, jsonOk } from '../../../support/json.mjs';
import { populateMailbox } from '../../../support/sample-requests.mjs';
import { useWorld } from '../../../support/world.mjs';

const SHAPE = { BaseShape: 'AllProperties' };
const CONTACTS = { DistinguishedFolderId: [{ Id: 'contacts' }] };
const note = ($xml, more) => ({ Category: 'note', Instance: 0, Container: 200, Version: 0, $xml, ...more });
const notes = (...Publication) => ({ Publication });
const find = (more) => ({ Traversal: 'Shallow', ItemShape: SHAPE, ParentFolderIds: CONTACTS, ...more });
const page = (more) => find({ IndexedPageItemView: { Offset: 0, BasePoint: 'Beginning', ...more } });
const members = (...Add) => ({ Container: [{ Id: 300 }, { Id: 200, Add }] });
const BOB = { Type: 'user', Value: 'bob@example.com' };

describe('a JSON request', () => {
  const world = useWorld();
  const call = (...args) => callJson(world.ann, ...args);
  const ok = (...args) => jsonOk(world.ann, ...args);

  it("has the XSD's names, and whatever repeats is an array with none, one or two", async () => {
    const list = async () => (await ok('GetImItemList')).ImItemList;
    expect((await list()).Personas.Persona).to.deep.equal([]);
    expect((await ok('GetSubscribers')).Subscriber).to.deep.equal([]);
    const added = await ok('AddNewImContactToGroup', { ImAddress: 'bob@example.com', DisplayName: 'Bob' });
    expect(added).to.include({ ResponseClass: 'Success', ResponseCode: 'NoError' });
    expect((await list()).Personas.Persona).to.deep.equal([added.Persona]);
    await ok('AddNewImContactToGroup', { ImAddress: 'carol@example.com' });
    expect((await list()).Personas.Persona).to.have.length(2);
    expect((await list()).Groups.ImGroup[0].MemberCorrelationKey.ItemId).to.have.length(2);
  });

  it('keeps text as the string that it is', async () => {
    const awkward = [
      '007',
      'true',
      'null',
      '1e3',
      '2026-01-01T00:00:00Z',
      '<img src=x onerror=a()>',
      '&amp;]]>',
      '😀"\\',
    ];
    const texts = fc.sample(fc.string({ unit: 'grapheme', minLength: 1, maxLength: 20 }), { seed: 1, numRuns: 30 });
    const names = [...awkward, 'a\r\n\tb', ...texts.map((text) => `x${text}x`)];
    for (const [index, DisplayName] of names.entries()) {
      const { Persona } = await ok('AddNewImContactToGroup', { ImAddress: `u${index}@example.com`, DisplayName });
      expect(Persona.DisplayName).to.equal(DisplayName);
    }
    expect((await world.ann.list()).contacts.map(({ name }) => name)).to.have.members(names);
  });

  it('may be empty, compressed, in UTF-16 or in a charset that it names, and may have nulls and any order of fields', async () => {
    const text = '{"GroupId":null,"DisplayName":"Zoë","ImAddress":"zoe@example.com"}';
    expect((await call('GetImItemList', '')).status).to.equal(200);
    for (const [body, headers] of [
      [`\uFEFF${text}`],
      [Buffer.from(`\uFEFF${text}`, 'utf16le')],
      [Buffer.from(text, 'latin1'), { 'content-type': 'application/json; charset=iso-8859-1' }],
      [gzipSync(text), { 'content-encoding': 'gzip' }],
    ])
      expect((await ok('AddNewImContactToGroup', body, headers)).Persona.DisplayName).to.equal('Zoë');
  });

  it('is refused, with the field, where it does not fit the XSD', async () => {
    const before = await world.ann.list();
    for (const [name, body, Field, cause] of [
      ['AddImGroup', '{"DisplayName":', undefined, 'is not JSON'],
      ['AddImGroup', Buffer.from('{"DisplayName":"\xCF\xEE"}', 'latin1'), undefined, 'is not UTF-8'],
      ['AddImGroup', [], undefined, 'must be an object'],
      ['AddImGroup', 'null', undefined, 'must be an object'],
      ['AddImGroup', {}, 'DisplayName', 'is required'],
      ['AddImGroup', { DisplayName: null }, 'DisplayName', 'is required'],
      ['AddImGroup', { DisplayName: 7 }, 'DisplayName', 'must be a string'],
      ['AddImGroup', { DisplayName: ['A'] }, 'DisplayName', 'must be a string'],
      ['AddImGroup', { DisplayName: 'a\0' }, 'DisplayName', 'control character'],
      ['AddImGroup', { DisplayName: '\uD800' }, 'DisplayName', 'surrogate'],
      ['AddImGroup', { DisplayName: '' }, 'DisplayName', 'is not valid'],
      ['AddImGroup', { displayName: 'A' }, 'displayName', 'Write DisplayName'],
      ['AddImGroup', { DisplayName: 'A', Colour: 1 }, 'Colour', 'The fields here are: DisplayName'],
      ['AddImGroup', '{"__proto__":{"DisplayName":"A"}}', '__proto__', 'is not a field'],
      ['SetPrivacyMode', { Enabled: 'true' }, 'Enabled', 'true or false'],
      ['GetImListChanges', { SinceVersion: '1' }, 'SinceVersion', 'whole number'],
      ['GetImListChanges', { SinceVersion: 1.5 }, 'SinceVersion', 'whole number'],
      ['FindItem', page({ Offset: 2 ** 40 }), 'IndexedPageItemView.Offset', 'is not valid'],
      ['RemoveImGroup', { GroupId: 'abc' }, 'GroupId', 'must be an object'],
      ['RemoveImGroup', { GroupId: {} }, 'GroupId.Id', 'is required'],
      ['GetCategories', { Publisher: 'bob@example.com' }, 'Publisher', 'must be an array'],
      ['GetCategories', { Publisher: [] }, 'Publisher', 'at least one'],
      ['GetCategories', { Publisher: ['bob@example.com', null] }, 'Publisher[1]', 'must be a string'],
      ['FindItem', find({ Traversal: 'Sideways' }), 'Traversal', 'Shallow'],
      ['FindItem', find({ ItemShape: { BaseShape: 'All' } }), 'ItemShape.BaseShape', 'AllProperties'],
      ['FindItem', page({ BasePoint: 'Middle' }), 'IndexedPageItemView.BasePoint', 'Beginning'],
      ['FindItem', find({ ParentFolderIds: {} }), 'ParentFolderIds', 'DistinguishedFolderId'],
      ['SetContainerMembers', members(BOB, { Type: 'pet' }), 'Container[1].Add[1].Type', 'user'],
      ...['\n', '\r\n', '\r'].map((end) => [
        'PublishCategories',
        notes(note(`<a>${end}${end}</a>${end}`), note('<b/>', { ExpireType: 'never' }), note('<c/>')),
        'Publication[1].ExpireType',
        'static',
      ]),
    ]) {
      const { status, json } = await call(name, body);
      expect([status, json.ResponseCode, json.Field], json.MessageText).to.deep.equal([
        400,
        'ErrorSchemaValidation',
        Field,
      ]);
      expect(json.MessageText)
        .to.include(cause)
        .and.not.match(/Line \d/);
    }
    expect(await world.ann.list()).to.deep.equal(before);
  });

  it('is refused, with the field, where the rules do not allow it', async () => {
    const idFor = await populateMailbox(world.ann);
    const id = (thing) => ({ Id: idFor(thing) });
    const gone = { Id: await world.ann.addContact('gone@example.com') };
    await ok('RemoveContactFromImList', { ContactId: gone });
    await ok('DeleteItem', { DeleteType: 'HardDelete', ItemIds: { ItemId: [id('card')] } });
    const stolen = { Id: await world.bob.addGroup('His') };
    const photo = (more) => ({ Email: 'ann@example.com', Content: btoa('GIF89a'), ...more });
    const update = (ItemId, field, Contact, ConflictResolution = 'AlwaysOverwrite') => ({
      ConflictResolution,
      ItemChanges: {
        ItemChange: [{ ItemId, Updates: { SetItemField: [{ FieldURI: { FieldURI: field }, Contact }] } }],
      },
    });
    const title = (ItemId, resolution) => update(ItemId, 'contacts:JobTitle', { JobTitle: 'A' }, resolution);
    const journal = { DistinguishedFolderId: [{ Id: 'journal' }] };
    const CASES = [
      ['AddNewImContactToGroup', { DisplayName: 'bob', ImAddress: 'bob' }, '400 ErrorInvalidArgument ImAddress'],
      [
        'AddNewImContactToGroup',
        { ImAddress: 'a@example.com', DisplayName: 'x'.repeat(300) },
        '400 ErrorInvalidArgument DisplayName',
      ],
      [
        'AddNewTelUriContactToGroup',
        { ImTelephoneNumber: '555', TelUriAddress: '555', ImContactSipUriAddress: 'sip:a@example.com' },
        '400 ErrorInvalidArgument TelUriAddress',
      ],
      ['AddImGroup', { DisplayName: ' team ' }, '409 ErrorImGroupDisplayNameAlreadyExists DisplayName'],
      ['AddImGroup', { DisplayName: ' ' }, '400 ErrorInvalidArgument DisplayName'],
      [
        'SetImGroup',
        { GroupId: id('group'), NewDisplayName: 'Sales' },
        '409 ErrorImGroupDisplayNameAlreadyExists NewDisplayName',
      ],
      [
        'AddDistributionGroupToImList',
        { DisplayName: 'sales', SmtpAddress: 'sales' },
        '400 ErrorInvalidImDistributionGroupSmtpAddress SmtpAddress',
      ],
      ['RemoveImGroup', { GroupId: { Id: 'nonsense' } }, '400 ErrorInvalidIdMalformed GroupId'],
      ['RemoveImGroup', { GroupId: { Id: '' } }, '400 ErrorInvalidIdEmpty GroupId'],
      ['RemoveImGroup', { GroupId: id('contact') }, '400 ErrorInvalidImGroupId GroupId'],
      ['RemoveImGroup', { GroupId: stolen }, '404 ErrorNonExistentMailbox GroupId'],
      ['AddImContactToGroup', { GroupId: id('group'), ContactId: gone }, '404 ErrorInvalidImContactId ContactId'],
      [
        'AddImContactToGroup',
        { ContactId: id('contact'), GroupId: id('distributionGroup') },
        '400 ErrorInvalidImGroupId GroupId',
      ],
      ['GetPersona', { PersonaId: id('group') }, '400 ErrorInvalidId PersonaId'],
      [
        'ResolveNames',
        { ReturnFullContactData: true, UnresolvedEntry: ['zz'] },
        '404 ErrorNameResolutionNoResults UnresolvedEntry[0]',
      ],
      ['ExpandDL', { Mailbox: { Name: 'none' } }, '404 ErrorNameResolutionNoResults Mailbox.Name'],
      ['SetUserPhoto', photo({ Email: 'bob@example.com' }), '403 ErrorAccessDenied Email'],
      ['SetUserPhoto', photo({ Content: btoa('text') }), '400 ErrorInvalidArgument Content'],
      ['SetUserPhoto', photo({ Content: '?' }), '400 ErrorInvalidArgument Content'],
      ['FindItem', page({ Offset: -1 }), '400 ErrorInvalidIndexedPagingParameters IndexedPageItemView.Offset'],
      [
        'FindItem',
        page({ MaxEntriesReturned: 0 }),
        '400 ErrorInvalidPagingMaxRows IndexedPageItemView.MaxEntriesReturned',
      ],
      ['FindItem', find({ ParentFolderIds: journal }), '404 ErrorFolderNotFound ParentFolderIds'],
      ['GetItem', { ItemShape: SHAPE, ItemIds: { ItemId: [id('card')] } }, '404 ErrorItemNotFound ItemIds.ItemId[0]'],
      [
        'GetItem',
        { ItemShape: SHAPE, ItemIds: { ItemId: [id('folder')] } },
        '400 ErrorCannotUseFolderIdForItemId ItemIds.ItemId[0]',
      ],
      ['UpdateItem', title(id('card')), '404 ErrorItemNotFound ItemChanges.ItemChange[0].ItemId'],
      [
        'UpdateItem',
        title(id('contact'), 'NeverOverwrite'),
        '400 ErrorChangeKeyRequiredForWriteOperations ItemChanges.ItemChange[0].ItemId',
      ],
      [
        'UpdateItem',
        update(id('contact'), 'contacts:JobTitle', { Surname: 'A' }),
        '400 ErrorUpdatePropertyMismatch ItemChanges.ItemChange[0].Updates',
      ],
      [
        'SyncFolderItems',
        {
          ItemShape: SHAPE,
          SyncFolderId: { DistinguishedFolderId: { Id: 'contacts' } },
          SyncState: 'x',
          MaxChangesReturned: 1,
        },
        '400 ErrorInvalidSyncStateData SyncState',
      ],
      [
        'SetContainerMembers',
        members(BOB, { Type: 'domain', Value: 'a b' }),
        '400 ErrorInvalidArgument Container[1].Add[1].Value',
      ],
      [
        'SetContainerMembers',
        { Container: [{ Id: 301 }, { Id: 200, Delete: true }] },
        '409 ErrorCannotDeleteObject Container[1].Id',
      ],
      [
        'SetContainerMembers',
        { Container: [{ Id: 301, Delete: true, Add: [BOB] }] },
        '400 ErrorInvalidArgument Container[0].Id',
      ],
      ['PublishCategories', notes(note(undefined)), '400 ErrorInvalidArgument Publication'],
      ['RenewEndpoint', { EndpointId: 'none' }, '404 ErrorItemNotFound EndpointId'],
      ['AcknowledgeSubscribers', { Subscriber: ['no@example.com'] }, '404 ErrorItemNotFound Subscriber[0]'],
    ];
    const outcomes = [];
    for (const [name, body] of CASES) outcomes.push(`${name} ${(await call(name, body)).outcome}`);
    expect(outcomes).to.deep.equal(CASES.map(([name, , outcome]) => `${name} ${outcome}`));
  });

  it('with a result for each item succeeds if one does, and tells of each', async () => {
    const ItemId = [{ Id: 'nonsense' }, { Id: await world.ann.addContact('bob@example.com') }];
    const { ResponseMessages } = await ok('GetItem', { ItemShape: SHAPE, ItemIds: { ItemId } });
    expect(ResponseMessages.GetItemResponseMessage.map(({ ResponseCode }) => ResponseCode)).to.deep.equal([
      'ErrorInvalidIdMalformed',
      'NoError',
    ]);
  });

  it('that publishes a stale version is told the current one', async () => {
    await ok('PublishCategories', notes(note('<a/>')));
    const { outcome, json } = await call('PublishCategories', notes(note('<b/>')));
    expect(outcome).to.equal('409 ErrorIrresolvableConflict Publication');
    expect(json.Current.map(({ Version, $xml }) => [Version, $xml])).to.deep.equal([[1, '<a/>']]);
  });

  it('gets XML back as it was sent, with no namespace of the envelope in it', async () => {
    const $xml = `<note xmlns:x="urn:x" kind="x:y">It's 5 m away, don't u worry</note>`;
    await ok('PublishCategories', notes(note($xml)));
    const { Publisher } = await jsonOk(world.bob, 'GetCategories', {
      Publisher: ['ann@example.com'],
      Category: ['note'],
    });
    expect(Publisher[0].Instance[0].$xml).to.equal($xml);
  });

  it('cannot break out of an element that holds XML', async () => {
    for (const $xml of [
      '<a/></u:Publication><u:Publication Category="note" Instance="1" Container="200" Version="0"><b/>',
      '<a/><b/>',
      '<a/><!--',
      '<a><![CDATA[</a>',
      '<u:a/>',
      'text',
      '<?xml version="1.0"?><a/>',
      '<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>',
    ])
      expect((await call('PublishCategories', notes(note($xml)))).outcome, $xml).to.equal(
        '400 ErrorSchemaValidation Publication[0].$xml',
      );
  });

  it('is held to the depth and the number of elements that SOAP is', async () => {
    const exists = '{"Exists":{"FieldURI":{"FieldURI":"contacts:Surname"}}}';
    const nested = (depth) =>
      JSON.stringify(find({ Restriction: 0 })).replace(
        ':0',
        `:${'{"Not":'.repeat(depth)}${exists}${'}'.repeat(depth)}`,
      );
    const xml = (depth) => notes(note('<a>'.repeat(depth) + '</a>'.repeat(depth)));
    expect((await call('FindItem', nested(58))).status).to.equal(200);
    for (const [name, body] of [
      ['FindItem', nested(59)],
      ['FindItem', nested(100_000)],
      ['PublishCategories', xml(61)],
      ['PublishCategories', xml(1000)],
      ['GetCategories', { Publisher: Array(50_001).fill('a@b') }],
    ])
      expect((await call(name, body)).outcome).to.equal('413 ErrorRequestStreamTooBig');
    expect((await call('AddImGroup', '['.repeat(400_000) + ']'.repeat(400_000))).status).to.equal(400);
  });
});
