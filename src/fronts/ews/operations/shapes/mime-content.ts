import { contactFieldsOf, type Item } from '../../../../domain/book/items.js';
import { uidOf } from '../../../../domain/book/uid.js';
import type { MailboxView } from '../../../../domain/mailbox.js';
import { MAX_REPLY_BYTES } from '../../../../domain/reply/size.js';
import type {
  ItemResponseShapeType,
  SyncFolderItemsCreateOrUpdateType,
} from '../../../../formats/contract/types.generated.js';
import type { ContractVersion } from '../../../../formats/contract/versions.js';
import { vcardOf } from '../../../../formats/vcard/write.js';

/** A photo is in base64 within a vCard that is in base64, so these take less than half of a reply. */
const MAX_PHOTO_BYTES_BY_FIELD_URI = MAX_REPLY_BYTES / 4;

/**
 * Adds each item of one reply as a vCard, if the shape asks for that. exchangelib names item:MimeContent whenever it
 * reads a hundred items, so such a request leaves out the vCards whose photos would not fit. With IncludeMimeContent,
 * every item has one or the reply is refused as too large.
 */
export class MimeContents {
  private readonly isWanted: boolean;
  private photoBytesLeft: number;

  constructor({ IncludeMimeContent = false, AdditionalProperties }: ItemResponseShapeType, version?: ContractVersion) {
    const isNamed = AdditionalProperties?.FieldURI?.some(({ FieldURI }) => FieldURI === 'item:MimeContent') === true;
    this.isWanted = version !== 1 && (IncludeMimeContent || isNamed);
    this.photoBytesLeft = IncludeMimeContent ? Infinity : MAX_PHOTO_BYTES_BY_FIELD_URI;
  }

  /** A group of the IM list has no vCard. */
  async addTo(
    element: SyncFolderItemsCreateOrUpdateType,
    item: Item,
    view: Pick<MailboxView, 'photoOf'>,
  ): Promise<void> {
    const fields = element.Contact ?? element.DistributionList;
    const photoBytes = Number(item.contactFields.PhotoSize ?? 0);
    if (!this.isWanted || !fields || item.kind !== 'contact' || photoBytes > this.photoBytesLeft) return;
    this.photoBytesLeft -= photoBytes;
    const vcard = vcardOf(contactFieldsOf(item.contact), uidOf(item.contact), await view.photoOf(item));
    fields.MimeContent = { $value: Buffer.from(vcard).toString('base64'), CharacterSet: 'UTF-8' };
  }
}
