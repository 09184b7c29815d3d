import { ContactStoreError, FaultError, RefusalError } from '../client/errors.js';
import type { ContactStoreClient } from '../client/types.js';
import type { PortableList } from '../contacts/transfer/portable-list.js';
import type { ListVersionType } from '../contract/types.generated.js';
import { roamingDocument } from '../roaming/document.js';
import { portableList } from '../roaming/to-portable.js';
import { parseFragment, type StreamedElement } from '../xml/stream.js';
import { type RemoteList, remoteList, WITH_PHONE_FIELDS } from './remote-list.js';

export interface SourceList {
  readonly list: PortableList;
  /** Present where it came from the change feed, and so has every field. */
  readonly version?: ListVersionType;
  /** Present otherwise. */
  readonly items?: RemoteList;
}

const NOT_SERVED = /^Error(InvalidOperation|SchemaValidation|InvalidRequest)$/;

/** Another server, read through its change feed if it has one, and else through Exchange's operations. */
export class Source {
  private hasFeed = true;

  constructor(readonly client: ContactStoreClient) {}

  async read(mailbox: string): Promise<SourceList> {
    const fromFeed = this.hasFeed ? await this.fromFeed(mailbox) : undefined;
    if (fromFeed) return fromFeed;
    const items = await this.items(mailbox);
    return { list: { ...items, skipped: [] }, items };
  }

  async items(mailbox: string): Promise<RemoteList> {
    return remoteList((await this.client.GetImItemList(WITH_PHONE_FIELDS, { mailbox })).ImItemList);
  }

  private async fromFeed(mailbox: string): Promise<SourceList | undefined> {
    try {
      const { contactList, Version = 0, Stamp } = await this.client.GetImListChanges({}, { mailbox });
      const [element] = contactList
        ? parseFragment((await roamingDocument(contactList)).replace(/^<\?xml.*/, '')).children
        : [];
      if (!element) throw new ContactStoreError('The change feed sent no list.');
      // Lines of a document that nobody has seen would only puzzle the reader of a report.
      return {
        list: { ...portableList(withoutLines(element)), migrationState: undefined },
        version: { Version, Stamp },
      };
    } catch (error) {
      // Only a clear answer will do: without the feed, fields are lost.
      if (!((error instanceof FaultError || error instanceof RefusalError) && NOT_SERVED.test(error.code ?? '')))
        throw error;
      this.hasFeed = false;
      return undefined;
    }
  }
}

function withoutLines(element: StreamedElement): StreamedElement {
  return { ...element, children: element.children.map((child) => ({ ...child, line: 0 })) };
}
