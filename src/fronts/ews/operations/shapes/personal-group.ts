import { memberKey } from '../../../../domain/book/group-members.js';
import type { ContactItem } from '../../../../domain/book/items.js';
import { type MemberSource, visibleMembers } from '../../../../domain/book/member-items.js';
import type { MailboxIds } from '../../../../domain/ids.js';
import type { MembersListType } from '../../../../formats/contract/types.generated.js';
import { memberMailbox } from './mailbox.js';

export async function membersElement(
  ids: MailboxIds,
  source: MemberSource,
  { contact }: ContactItem,
): Promise<MembersListType> {
  const members = await visibleMembers(source, contact);
  return {
    Member: members.map((one) => ({ Key: memberKey(one.member), Mailbox: memberMailbox(ids, one), Status: 'Normal' })),
  };
}
