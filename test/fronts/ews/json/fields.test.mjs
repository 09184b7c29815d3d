import { expect } from 'chai';
import { callJson } from '../../../support/json.mjs';
import { populateMailbox } from '../../../support/sample-requests.mjs';
import { useWorld } from '../../../support/world.mjs';

const LONG = 'x'.repeat(2000);
const property = (FieldURI) => ({ FieldURI: { FieldURI } });
const equals = (Value) => ({ ...property('persona:Surname'), FieldURIOrConstant: { Constant: { Value } } });
const people = (more) => ({ IndexedPageItemView: { Offset: 0, BasePoint: 'Beginning' }, ...more });
const note = (Instance, more) => ({ Category: 'note', Instance, Container: 200, Version: 0, $xml: '<a/>', ...more });
const contact = (fields) => ({ Items: { Contact: [fields] } });

/** Each has an operation, a request made from the mailbox's ids, and the field that its refusal must name. */
const CASES = {
  'the item of a list': [
    'GetImItems',
    (id) => ({ GroupIds: { ItemId: [id('group'), id('contact')] } }),
    'GroupIds.ItemId[1]',
  ],
  'the id that is wrong, where two are equal': [
    'AddImContactToGroup',
    (id) => ({ ContactId: id('contact'), GroupId: id('contact') }),
    'GroupId',
  ],
  'the address, where that gave the name': [
    'AddDistributionGroupToImList',
    () => ({ SmtpAddress: `${LONG}@example.com` }),
    'SmtpAddress',
  ],
  'the type of the member that lacks a value': [
    'SetContainerMembers',
    () => ({ Container: [{ Id: 200, Add: [{ Type: 'user', Value: 'bob@example.com' }, { Type: 'user' }] }] }),
    'Container[0].Add[1].Type',
  ],
  'the container of a later publication': [
    'PublishCategories',
    () => ({ Publication: [note(0), note(1, { Container: 7 })] }),
    'Publication[1].Container',
  ],
  'the URI of a capability': [
    'RegisterEndpoint',
    () => ({ Capability: [{ Name: 'text' }, { Name: 'voice', Uri: LONG }] }),
    'Capability[1].Uri',
  ],
  'a value of a contact, counting blank ones': [
    'CreateItem',
    () => contact({ Categories: { String: [' ', LONG] } }),
    'Items.Contact[0].Categories.String[1]',
  ],
  'the folder that takes no contacts': [
    'CreateItem',
    () => ({ SavedItemFolderId: { DistinguishedFolderId: { Id: 'quickcontacts' } }, ...contact({}) }),
    'SavedItemFolderId',
  ],
  'a value in a change': [
    'UpdateItem',
    (id) => ({
      ConflictResolution: 'AlwaysOverwrite',
      ItemChanges: {
        ItemChange: [
          {
            ItemId: id('card'),
            Updates: { SetItemField: [{ ...property('contacts:JobTitle'), Contact: { JobTitle: LONG } }] },
          },
        ],
      },
    }),
    'ItemChanges.ItemChange[0].Updates.SetItemField[0].Contact.JobTitle',
  ],
  'a constant within a restriction': [
    'FindPeople',
    () => people({ Restriction: { Not: { And: { IsEqualTo: [equals('a'), equals(LONG)] } } } }),
    'Restriction.Not.And.IsEqualTo[1].FieldURIOrConstant.Constant.Value',
  ],
  'the second of two restrictions': [
    'FindPeople',
    () =>
      people({ Restriction: { IsEqualTo: equals('a') }, AggregationRestriction: { Exists: property('item:Size') } }),
    'AggregationRestriction',
  ],
  'an empty element that is not served': [
    'FindPeople',
    () => people({ ParentFolderId: { AddressListId: '' } }),
    'ParentFolderId.AddressListId',
  ],
  'nothing at a limit': ['GetCategories', () => ({ Publisher: Array(12).fill('bob@example.com') }), undefined],
};

describe('the Field of a JSON refusal', () => {
  const world = useWorld();

  for (const [title, [name, request, Field]] of Object.entries(CASES))
    it(`names ${title}`, async () => {
      const idFor = await populateMailbox(world.ann);
      const { status, json, text } = await callJson(
        world.ann,
        name,
        request((thing) => ({ Id: idFor(thing) })),
      );
      expect([status, json.Field], text).to.deep.equal([400, Field]);
      expect(json.ResponseCode, text).not.to.equal('ErrorSchemaValidation');
    });

  it("is absent, and not a rule's own word, where the request does not hold the value at fault", async () => {
    const { json: created } = await callJson(
      world.ann,
      'CreateItem',
      contact({ ImAddresses: { Entry: [{ Key: 'ImAddress1', $value: 'a b' }] } }),
    );
    const [{ ItemId }] = created.ResponseMessages.CreateItemResponseMessage[0].Items.Contact;
    expect((await callJson(world.ann, 'AddImContactToGroup', { ContactId: ItemId })).outcome).to.equal(
      '400 ErrorInvalidArgument',
    );
  });
});
