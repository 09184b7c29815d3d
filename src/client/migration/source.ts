import { attributeOf, childNamed, textIn, type XmlElement } from '../../xml/element.js';
import { NS } from '../../xml/namespaces.js';
import { FaultError, RefusalError } from '../errors.js';
import { replyXmlOf } from '../reply-xml.js';
import { isTransient } from '../retry.js';
import type { ContactStoreClient } from '../types.js';
import { detailsIn, mayHaveBeenEdited, withoutFurtherNumbers } from './contact-details.js';
import { type Feed, feedIn, feedValuesOf } from './feed.js';
import { contactItemValues, groupItemValues } from './item-values.js';
import { KNOWN_PROPERTIES } from './known-properties.js';
import { type RemoteContact, type RemoteGroup, type RemoteList, remoteList, WITH_PHONE_FIELDS } from './remote-list.js';
import type { SourceValue } from './source-values.js';

/** A list whose items have the values that any operation shows of them. */
export interface SourceList extends RemoteList {
  readonly feed?: Feed;
  /** The source is a ucs that has the change feed, but not GetImContactDetails. */
  readonly isOlderUcs: boolean;
  /** The container of each user who is in one, by the member's value. */
  readonly containerByUser: ReadonlyMap<string, number>;
  /** By id, why an item could not be read whole. */
  readonly unread: ReadonlyMap<string, string>;
}

type Item = RemoteContact | RemoteGroup;

const NOT_SERVED = /^Error(InvalidOperation|SchemaValidation|InvalidRequest)$/;
const GET_ITEM_BATCH_SIZE = 100;
const MAY_HAVE_PROPERTIES =
  'It was edited, tagged or regrouped there, so it may have extended properties that the source cannot list. ' +
  'Upgrade ucs at the source, and migrate again.';

/** The ids of the items, each once, in batches for one request. */
function* idBatches(items: readonly Item[]): Generator<string[]> {
  const ids = [...new Set(items.map(({ id }) => id))].filter(Boolean);
  for (let start = 0; start < ids.length; start += GET_ITEM_BATCH_SIZE)
    yield ids.slice(start, start + GET_ITEM_BATCH_SIZE);
}

/** Whether an error is permanent, so that a retry would get the same one. */
function isRejection(error: unknown): error is FaultError | RefusalError {
  return (
    (error instanceof RefusalError || (error instanceof FaultError && error.status !== 401)) && !isTransient(error)
  );
}

/** Another server, read through Exchange's operations and, if it is a ucs, through ours. */
export class Source {
  private hasFeed = true;

  constructor(readonly client: ContactStoreClient) {}

  /** With `onlyId`, GetItem is asked just for that item and the contacts that are linked to it. */
  async read(mailbox: string, onlyId?: string): Promise<SourceList> {
    // The version is read first, so that it is stale if anything that follows has changed.
    const feed = await this.feed(mailbox);
    const list = await this.list(mailbox);
    const personas = new Set(list.contacts.flatMap(({ id, persona }) => (id === onlyId ? persona : [])));
    const wanted = [
      ...list.contacts
        // A linked contact that is read-only, such as an entry of the directory, is no item of the mailbox.
        .filter(({ isListed, isWritable }) => isListed || isWritable)
        .filter(({ persona }) => onlyId === undefined || personas.has(persona)),
      ...list.groups.filter(({ id, builtIn }) => !builtIn && (onlyId === undefined || id === onlyId)),
    ];
    const { items, unread } = await this.items(mailbox, wanted);
    const details = feed && (await this.details(mailbox, list.contacts));

    const groups = list.groups.map((group) => {
      const item = items.get(group.id);
      const more = [item && groupItemValues(item, group.memberIds), feed?.groupValues.get(group.name)];
      return { ...group, values: [...group.values, ...more.flatMap((values) => values ?? [])] };
    });
    const contacts = list.contacts.map((contact): RemoteContact => {
      const item = items.get(contact.id);
      const own = item ? contactItemValues(item) : [];
      if (!feed) return { ...contact, values: [...own, ...contact.values] };
      const fromFeed = feedValuesOf(feed, contact);
      if (!fromFeed) unread.set(contact.id, 'The change feed does not have it.');
      const fromDetails = details?.get(contact.id);
      if (details && !fromDetails) unread.set(contact.id, 'GetImContactDetails does not have it.');
      // A contact of the address book keeps its properties when it leaves the list.
      if (!details && !contact.isWritable && item && mayHaveBeenEdited(item))
        unread.set(contact.id, MAY_HAVE_PROPERTIES);
      // A persona of ours also shows what the contact's own user has published, which is no value of the contact.
      const shown = contact.values.filter(({ field }) => !item || field === undefined);
      // This store marks every listed contact as quick, so only IsWritable tells that one is in the address book.
      const values = [
        ...(fromFeed ?? []),
        ...own,
        ...(fromDetails ?? []),
        ...withoutFurtherNumbers(shown, fromDetails),
      ];
      return { ...contact, isQuickContact: !contact.isWritable, values };
    });
    const strays = [...list.unknownValues, ...(feed?.unknownValues ?? [])];
    const containerByUser = feed ? await this.containerByUser(mailbox) : new Map<string, number>();
    return {
      groups,
      contacts,
      unknownValues: strays,
      feed,
      isOlderUcs: feed !== undefined && !details,
      unread,
      containerByUser,
    };
  }

  /** The list as it is just before an item's removal. */
  async readAgain(mailbox: string, earlier: SourceList, id: string): Promise<SourceList> {
    // The list's version guards a removal against changes to the list, but not against changes to the containers.
    return earlier.feed ? { ...earlier, containerByUser: await this.containerByUser(mailbox) } : this.read(mailbox, id);
  }

  async list(mailbox: string): Promise<RemoteList> {
    return remoteList(replyXmlOf(await this.client.GetImItemList(WITH_PHONE_FIELDS, { mailbox })));
  }

  /** The ids of the contacts that the source finds for a member's id, or nothing if it will not say. */
  async contactIdsFor(mailbox: string, Id: string): Promise<string[] | undefined> {
    try {
      const result = await this.client.GetImItems({ ContactIds: { ItemId: [{ Id }] } }, { mailbox });
      return result.ImItemList && remoteList(replyXmlOf(result)).contacts.map(({ id }) => id);
    } catch (error) {
      if (!isRejection(error)) throw error;
      return undefined;
    }
  }

  private async feed(mailbox: string): Promise<Feed | undefined> {
    const result = this.hasFeed ? await ifServed(this.client.GetImListChanges({}, { mailbox })) : undefined;
    if (!result) this.hasFeed = false;
    return result && feedIn(result);
  }

  /** The values of each contact by id, or nothing if the source does not serve GetImContactDetails. */
  private async details(
    mailbox: string,
    contacts: readonly RemoteContact[],
  ): Promise<Map<string, SourceValue[]> | undefined> {
    const details = new Map<string, SourceValue[]>();
    for (const batch of idBatches(contacts)) {
      const ContactIds = { ItemId: batch.map((Id) => ({ Id })) };
      const result = await ifServed(this.client.GetImContactDetails({ ContactIds }, { mailbox }));
      if (!result) return undefined;
      for (const [id, values] of detailsIn(replyXmlOf(result))) details.set(id, values);
    }
    return details;
  }

  private async containerByUser(mailbox: string): Promise<SourceList['containerByUser']> {
    const { Container = [] } = (await ifServed(this.client.GetContainers({}, { mailbox }))) ?? {};
    return new Map(
      Container.flatMap(({ Id, Member = [] }) =>
        Member.flatMap(({ Type, Value = '' }) => (Type === 'user' ? [[Value, Id] as const] : [])),
      ),
    );
  }

  /** A source that does not serve GetItem has shown all that it has. */
  private async items(
    mailbox: string,
    wanted: readonly Item[],
  ): Promise<{ items: Map<string, XmlElement>; unread: Map<string, string> }> {
    const found = { items: new Map<string, XmlElement>(), unread: new Map<string, string>() };
    for (const batch of idBatches(wanted)) {
      const answers = await this.getItems(mailbox, batch);
      if (!answers) break;
      for (const [index, id] of batch.entries()) {
        const answer = answers[index] ?? 'no answer';
        if (typeof answer === 'string')
          found.unread.set(id, `The source did not show all of it: GetItem got ${answer}.`);
        else found.items.set(id, answer);
      }
    }
    return found;
  }

  /** For each id, the item or else the error. */
  private async getItems(mailbox: string, ids: readonly string[]): Promise<(XmlElement | string)[] | undefined> {
    try {
      const result = await this.client.GetItem(
        {
          ItemShape: { BaseShape: 'AllProperties', AdditionalProperties: { ExtendedFieldURI: KNOWN_PROPERTIES } },
          ItemIds: { ItemId: ids.map((Id) => ({ Id })) },
        },
        { mailbox },
      );
      const messages = childNamed(replyXmlOf(result), NS.m, 'ResponseMessages')?.children ?? [];
      return messages.map((message, index) => {
        const [item] = childNamed(message, NS.m, 'Items')?.children ?? [];
        if (!item) return textIn(message, 'ResponseCode') ?? 'no item';
        return attributeOf(childNamed(item, NS.t, 'ItemId'), 'Id') === ids[index] ? item : 'an item with another id';
      });
    } catch (error) {
      if (!isRejection(error)) throw error;
      return NOT_SERVED.test(error.code ?? '') ? undefined : ids.map(() => error.code ?? 'an HTTP error');
    }
  }
}

/** Only a clear answer counts as "not served", since fields are lost without the operation. */
async function ifServed<Result>(call: Promise<Result>): Promise<Result | undefined> {
  try {
    return await call;
  } catch (error) {
    if (isRejection(error) && NOT_SERVED.test(error.code ?? '')) return undefined;
    throw error;
  }
}
