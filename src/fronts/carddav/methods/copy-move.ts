import type { Precondition } from '../../../domain/carddav/book-vcards.js';
import type { Collection } from '../../../domain/carddav/collection.js';
import { addBookLike, moveBook } from '../../../domain/carddav/home-changes.js';
import { copyAllVCards, copyVCard, moveVCard } from '../../../domain/carddav/vcard-transfer.js';
import { badRequest, DavRefusal } from '../../../formats/dav/dav-refusal.js';
import type { Reply } from '../../../formats/soap/reply.js';
import { type DavRequest, emptyReply } from '../dav-request.js';
import { pathIn, type Target } from '../paths.js';
import { preconditionFailed, preconditionOf } from '../preconditions.js';
import { needPrivilege } from '../privileges.js';
import { collectionAt, findCollection, isOwn, nothingHere } from '../resources.js';
import { wrongLocation } from './mkcol.js';
import { noParentBook } from './put.js';

function destinationOf(request: DavRequest): Target {
  const url = request.header('destination');
  if (!url || !/^(\/|https?:\/\/)/i.test(url)) throw badRequest('The Destination header needs a URL or a path.');
  if (!request.isOwnUrl(url)) throw new DavRefusal(502, 'The destination is on another server.');
  const target = request.hrefs.targetOf(url);
  if (!isOwn(request, target)) throw needPrivilege(pathIn(url), 'bind', 'The destination is not in your home.');
  return target;
}

function overwriteRule(request: DavRequest): Precondition {
  const overwrite = request.header('overwrite')?.toUpperCase() ?? 'T';
  if (overwrite !== 'T' && overwrite !== 'F') throw badRequest('Overwrite must be T or F.');
  return (current) => {
    if (current && overwrite === 'F') throw preconditionFailed('The destination exists.');
  };
}

/** A book never replaces another. */
async function transferBook(
  request: DavRequest,
  book: Collection,
  destination: Target,
  isMove: boolean,
): Promise<Reply> {
  if (destination.kind !== 'collection' || destination.address === undefined) throw wrongLocation();
  (await preconditionOf(request))({});
  if (await findCollection(request, destination)) {
    overwriteRule(request)({});
    throw new DavRefusal(403, 'An address book cannot replace another. Delete that first.', '', 'denied');
  }
  if (isMove) await moveBook(book, destination.segment);
  else {
    if (request.depth === '1') throw badRequest('Depth must be 0 or infinity here.');
    await addBookLike(request.call.mailbox, destination.segment, book);
    if (request.depth !== '0') await copyAllVCards(book, await collectionAt(request, destination));
  }
  return emptyReply(201);
}

async function transfer(request: DavRequest, isMove: boolean): Promise<Reply> {
  const { target, hrefs } = request;
  if (target.kind === 'unknown') throw nothingHere();
  if (target.kind !== 'vcard' && target.kind !== 'collection')
    throw new DavRefusal(403, 'Only a vCard or an address book can be copied or moved.', '', 'denied');
  const [source, destination] = [await collectionAt(request, target), destinationOf(request)];
  if (target.kind === 'collection') return transferBook(request, source, destination, isMove);

  const collection = destination.kind === 'vcard' ? await findCollection(request, destination) : undefined;
  if (destination.kind !== 'vcard' || !collection) throw noParentBook();
  if (!collection.canWrite) throw needPrivilege(hrefs.collection(collection), 'bind', 'The destination is read-only.');
  if (collection.id === source.id && destination.name === target.name)
    throw new DavRefusal(403, 'The source and the destination are the same.');
  const from = { collection: source, name: target.name, precondition: await preconditionOf(request) };
  const to = { collection, name: destination.name, precondition: overwriteRule(request) };
  return emptyReply((await (isMove ? moveVCard : copyVCard)(from, to)) ? 201 : 204);
}

export const copy = (request: DavRequest): Promise<Reply> => transfer(request, false);
export const move = (request: DavRequest): Promise<Reply> => transfer(request, true);
