import { BookVCards } from '../../../domain/carddav/book-vcards.js';
import { deleteBook } from '../../../domain/carddav/home-changes.js';
import { Refusal } from '../../../domain/refusal.js';
import type { Reply } from '../../../formats/soap/reply.js';
import { type DavRequest, emptyReply } from '../dav-request.js';
import { preconditionOf } from '../preconditions.js';
import { collectionAt, nothingHere } from '../resources.js';

/** A vCard or a book goes to the trash. */
export async function remove(request: DavRequest): Promise<Reply> {
  const { target } = request;
  if (target.kind === 'unknown') throw nothingHere();
  if (target.kind !== 'vcard' && target.kind !== 'collection')
    throw new Refusal('denied', 'Only a vCard or an address book can be deleted.');
  const collection = await collectionAt(request, target);
  const precondition = await preconditionOf(request);
  if (target.kind === 'vcard')
    await BookVCards.change(collection, (vcards) => vcards.delete(target.name, precondition));
  else {
    precondition({});
    await deleteBook(collection);
  }
  return emptyReply(204);
}
