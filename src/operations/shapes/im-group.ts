import type { MailboxIds } from '../../contacts/ids.js';
import type { GroupView } from '../../contacts/list-view.js';
import { GROUP_TYPES } from '../../contacts/model.js';
import type { ImGroupType } from '../../contract/types.generated.js';
import { type AskedProperties, NO_PROPERTIES, propertyValues } from './extended-properties.js';
import { contactItemId } from './mailbox.js';

export function imGroup(ids: MailboxIds, group: GroupView, asked: AskedProperties = NO_PROPERTIES): ImGroupType {
  const properties = propertyValues(asked, () => ({ DisplayName: group.name }));
  return {
    DisplayName: group.name,
    GroupType: GROUP_TYPES[group.kind],
    ExchangeStoreId: { Id: ids.encode('group', group.id), ChangeKey: group.stamp },
    MemberCorrelationKey:
      group.members.length > 0 ? { ItemId: group.members.map((member) => contactItemId(ids, member)) } : undefined,
    ExtendedProperties: properties && { ExtendedProperty: properties },
    SmtpAddress: group.smtpAddress ?? undefined,
  };
}
