import fc from 'fast-check';

/** The request fields of each operation that changes a list, from a step's values. */
export const FIELDS = {
  AddNewImContactToGroup: ({ address, name, group }) => ({ ImAddress: address, DisplayName: name, GroupId: group?.id }),
  AddNewTelUriContactToGroup: ({ telUri, group }) => ({
    TelUriAddress: telUri,
    ImContactSipUriAddress: 'sip:desk@example.com',
    ImTelephoneNumber: '555 0100',
    GroupId: group?.id,
  }),
  AddImContactToGroup: ({ contact, group }) => ({ ContactId: contact.id, GroupId: group?.id }),
  RemoveImContactFromGroup: ({ contact, group }) => ({ ContactId: contact.id, GroupId: group.id }),
  RemoveContactFromImList: ({ contact }) => ({ ContactId: contact.id }),
  TagImContact: ({ contact }) => ({ ContactId: contact.id }),
  UntagImContact: ({ contact }) => ({ ContactId: contact.id }),
  AddImGroup: ({ groupName }) => ({ DisplayName: groupName }),
  AddDistributionGroupToImList: ({ smtpAddress, name }) => ({ SmtpAddress: smtpAddress, DisplayName: name }),
  SetImGroup: ({ group, groupName }) => ({ GroupId: group.id, NewDisplayName: groupName }),
  RemoveImGroup: ({ group }) => ({ GroupId: group.id }),
  RemoveDistributionGroupFromImList: ({ group }) => ({ GroupId: group.id }),
};

const groupName = fc.constantFrom('Team', ' team ', 'Café', 'CAFE\u0301', 'Family', 'tagged', 'R & D');

/** Few values, so that steps often meet the same items. */
export const anyStep = fc.record({
  operation: fc.constantFrom(...Object.keys(FIELDS), 'AddNewImContactToGroup', 'AddNewImContactToGroup', 'AddImGroup'),
  address: fc.constantFrom(
    'bob@x.example',
    'sip:bob@x.example',
    'SIP:Bob@X.example',
    'xmpp:bob@x.example',
    'cy@x.example',
    'dee@x.example',
    'nobody',
  ),
  telUri: fc.constantFrom('tel:+1-555-0100', 'tel:+15550100', 'tel:+15550101'),
  smtpAddress: fc.constantFrom('sales@x.example', 'SALES@x.example', 'board@x.example', 'nowhere'),
  name: fc.option(groupName, { nil: undefined, freq: 2 }),
  groupName,
  contactIndex: fc.nat(50),
  groupIndex: fc.nat(50),
  withoutGroup: fc.boolean(),
});

/** Picks a step's items from all that there ever were. Returns nothing if it needs a contact and there was none. */
export function valuesOf(step, { everContacts, everGroups }) {
  const contact = everContacts[step.contactIndex % everContacts.length];
  if (!contact && /^(AddImContact|Remove(Im)?Contact|Tag|Untag)/.test(step.operation)) return undefined;
  const group =
    step.withoutGroup && /ToGroup$/.test(step.operation) ? undefined : everGroups[step.groupIndex % everGroups.length];
  return { ...step, contact, group };
}
