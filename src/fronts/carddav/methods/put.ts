import { BookVCards, writableFolderOf } from '../../../domain/carddav/book-vcards.js';
import { DavRefusal } from '../../../formats/dav/dav-refusal.js';
import { isVCardType, unsupportedAddressData } from '../../../formats/dav/media-types.js';
import { contentsOf, parseUpload } from '../../../formats/dav/uploaded-vcard.js';
import { vcardText } from '../../../formats/dav/vcard-text.js';
import type { Reply } from '../../../formats/soap/reply.js';
import { methodNotAllowed } from '../allowed-methods.js';
import { isApple } from '../clients.js';
import { type DavRequest, emptyReply } from '../dav-request.js';
import { preconditionOf } from '../preconditions.js';
import { findCollection } from '../resources.js';

export const noParentBook = (): DavRefusal => new DavRefusal(409, 'No address book holds this URL.', '', 'conflict');

/** The reply has an ETag only if a GET would give the same bytes. Without one, the client reads the vCard again. */
export async function put(request: DavRequest): Promise<Reply> {
  const { target, headers, body, settings } = request;
  if (target.kind === 'unknown') throw noParentBook();
  if (target.kind !== 'vcard') throw methodNotAllowed(request, 'A vCard can be put only within an address book.');
  const collection = await findCollection(request, target);
  if (!collection) throw noParentBook();
  writableFolderOf(collection);
  if (!isVCardType(headers['content-type'] ?? 'text/vcard')) throw unsupportedAddressData();
  if (headers['content-range'] !== undefined) throw new DavRefusal(400, 'A vCard must be put whole.');

  const precondition = await preconditionOf(request);
  const vcard = await request.inTurn(() => parseUpload(body, request.charset, settings.maxRequestBytes));
  const { resource, photo, isNew } = await BookVCards.change(collection, (vcards) =>
    vcards.put(target.name, precondition, (before) => contentsOf(vcard, before)),
  );
  const isKeptExactly = body.equals(Buffer.from(vcardText(resource, photo?.bytes, '3.0', isApple(headers))));
  return emptyReply(isNew ? 201 : 204, isKeptExactly ? { ETag: `"${resource.etag}"` } : undefined);
}
