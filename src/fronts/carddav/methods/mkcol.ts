import { addBook } from '../../../domain/carddav/home-changes.js';
import { DavRefusal } from '../../../formats/dav/dav-refusal.js';
import { davNameOf, xmlDocument } from '../../../formats/dav/names.js';
import { parsePropertyUpdates, type PropertyUpdates } from '../../../formats/dav/property-updates.js';
import type { Reply } from '../../../formats/soap/reply.js';
import { methodNotAllowed } from '../allowed-methods.js';
import { type DavRequest, emptyReply, xmlReply } from '../dav-request.js';
import { preconditionOf } from '../preconditions.js';
import { applyUpdates, DISPLAY_NAME, type PropertyFailure, propstatsOf, protectedAmong } from '../property-changes.js';
import { findResource } from '../resources.js';

const RESOURCE_TYPE = 'd:resourcetype';
const WRONG_TYPE = {
  names: [RESOURCE_TYPE],
  status: 403,
  condition: '<d:valid-resourcetype/>',
  message: 'Only an address book can be made. Set resourcetype to collection and addressbook.',
} satisfies PropertyFailure;

export const wrongLocation = (): DavRefusal =>
  new DavRefusal(403, 'An address book must be directly in your home.', '<card:addressbook-collection-location-ok/>');

function makesAddressBook(updates: PropertyUpdates): boolean {
  const types = updates.get(RESOURCE_TYPE)?.children.map(davNameOf) ?? [];
  return types.sort().join() === 'card:addressbook,d:collection';
}

export async function mkcol(request: DavRequest): Promise<Reply> {
  const { target, call } = request;
  if (await findResource(request, target)) throw methodNotAllowed(request, 'There is already something at this URL.');
  if (target.kind !== 'collection') throw wrongLocation();
  const root = await request.xml();
  if (!root) throw new DavRefusal(403, WRONG_TYPE.message, WRONG_TYPE.condition);
  if (davNameOf(root) !== 'd:mkcol') throw new DavRefusal(415, 'The body must be a mkcol in the namespace DAV:.');
  const updates = parsePropertyUpdates(root);
  (await preconditionOf(request))(undefined);

  const failure =
    (makesAddressBook(updates) ? protectedAmong(updates, [RESOURCE_TYPE, DISPLAY_NAME]) : WRONG_TYPE) ??
    (await applyUpdates(updates, (changes) => addBook(call.mailbox, target.segment, changes)));
  if (!failure) return emptyReply(201);
  return xmlReply(failure.status, xmlDocument('d:mkcol-response', propstatsOf(updates, failure)));
}
