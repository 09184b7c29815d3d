import { type ContactFields, withoutFields } from '../../../../domain/book/contact-fields.js';
import { encodeMember, type GroupMember, memberKey, membersOf } from '../../../../domain/book/group-members.js';
import { addressOfMember, visibleMembers } from '../../../../domain/book/member-items.js';
import { uidOf } from '../../../../domain/book/uid.js';
import type { StoredContact } from '../../../../domain/list/model.js';
import { Refusal } from '../../../../domain/refusal.js';
import { checkedText } from '../../../../domain/text.js';
import { TimeSlicer } from '../../../../domain/time-slice.js';
import type {
  EmailAddressType,
  MembersListType,
  NonEmptyArrayOfItemChangeDescriptionsType,
  SetItemFieldType,
} from '../../../../formats/contract/types.generated.js';
import { choicesAt, readAt } from './field-paths.js';
import { itemIn } from './ids.js';
import type { Changing } from './mailboxes.js';

// Reads the members of a personal group in CreateItem and UpdateItem requests.

type Edit = (contactFields: ContactFields) => ContactFields;

async function itemNamedBy(
  { mailbox, book }: Changing,
  given: EmailAddressType,
  path: string,
): Promise<StoredContact | undefined> {
  try {
    return given.ItemId && (await book.contact(itemIn(mailbox, given.ItemId).id, 'read'));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // An item that has moved, or is in another mailbox, still has its address.
    if (given.EmailAddress !== undefined) return undefined;
    throw Object.assign(error, { path: `${path}.ItemId` });
  }
}

async function parseMember(changing: Changing, given: EmailAddressType, path: string): Promise<GroupMember> {
  const [name, address, routingType] = [given.Name, given.EmailAddress, given.RoutingType].map((text) =>
    text?.trim() ? readAt(path, () => checkedText(text.trim(), 'A name or an address of a member')) : undefined,
  );
  const contact = await itemNamedBy(changing, given, path);
  if (contact)
    return { uid: uidOf(contact), address: address === addressOfMember({ member: {}, contact }) ? undefined : address };
  if (address === undefined) throw new Refusal('invalid', 'A member needs an EmailAddress or an ItemId.', { path });
  const { MailboxType: type } = given;
  return {
    address,
    name: name === address ? undefined : name,
    routingType: routingType?.toUpperCase() === 'SMTP' ? undefined : routingType,
    mailboxType: type === 'Mailbox' || type === 'PublicDL' ? type : undefined,
  };
}

/** Resolves to the values of the field `Members`. */
export async function parseMembers(
  changing: Changing,
  { Member = [] }: MembersListType,
  path: string,
): Promise<string[]> {
  const slicer = new TimeSlicer();
  const members = new Set<string>();
  for (const [index, { Mailbox = {} }] of Member.entries()) {
    members.add(encodeMember(await parseMember(changing, Mailbox, `${path}.Member[${index}].Mailbox`)));
    if (slicer.isDue) await slicer.pause();
  }
  return [...members];
}

function membersIn({ DistributionList: given }: SetItemFieldType, path: string): MembersListType {
  if (given?.Members && Object.keys(given).length === 1) return given.Members;
  throw new Refusal(
    'invalid',
    'The change of distributionlist:Members must hold exactly that field, in a DistributionList.',
    {
      code: given?.Members ? 'ErrorIncorrectUpdatePropertyCount' : 'ErrorUpdatePropertyMismatch',
      path,
    },
  );
}

function withMembers(contactFields: ContactFields, members: readonly string[]): ContactFields {
  return {
    ...withoutFields(contactFields, ['Members']),
    ...(members.length > 0 && { Members: [...new Set(members)] }),
  };
}

/** The edits that change a group's members, by the paths of their changes. Members that the caller cannot see stay. */
export async function parseMemberUpdates(
  changing: Changing,
  id: string,
  updates: NonEmptyArrayOfItemChangeDescriptionsType,
  path: string,
): Promise<Map<string, Edit>> {
  const edits = new Map<string, Edit>();
  let hidden: Set<string> | undefined;
  async function hiddenMembers(): Promise<Set<string>> {
    const group = await changing.book.contact(id, 'write');
    const visible = new Set((await visibleMembers(changing.book, group)).map(({ member }) => encodeMember(member)));
    return new Set(group.contactFields?.Members?.filter((member) => !visible.has(member)));
  }
  for (const [{ SetItemField, AppendToItemField, DeleteItemField }, at] of choicesAt(updates, path)) {
    const change = SetItemField ?? AppendToItemField;
    const key =
      DeleteItemField?.IndexedFieldURI?.FieldURI === 'distributionlist:Members:Member' &&
      DeleteItemField.IndexedFieldURI.FieldIndex;
    if (key !== false)
      edits.set(at, (fields) =>
        withMembers(
          fields,
          membersOf(fields)
            .filter((member) => memberKey(member) !== key)
            .map(encodeMember),
        ),
      );
    else if ((change ?? DeleteItemField)?.FieldURI?.FieldURI === 'distributionlist:Members') {
      const given = change ? await parseMembers(changing, membersIn(change, at), `${at}.DistributionList.Members`) : [];
      const kept = (hidden ??= await hiddenMembers());
      edits.set(at, (fields) => {
        const { Members = [] } = fields;
        if (AppendToItemField) return withMembers(fields, [...Members, ...given]);
        const replaced = [...given, ...Members.filter((member) => kept.has(member))];
        // A client that writes back what it read changes nothing, wherever the hidden members are.
        const isSame = JSON.stringify(given) === JSON.stringify(Members.filter((member) => !kept.has(member)));
        return isSame ? fields : withMembers(fields, replaced);
      });
    }
  }
  return edits;
}
