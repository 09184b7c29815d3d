import { changeBookProperties, changeHomeProperties } from '../../../domain/carddav/home-changes.js';
import { Refusal } from '../../../domain/refusal.js';
import { badRequest } from '../../../formats/dav/dav-refusal.js';
import { response } from '../../../formats/dav/multistatus.js';
import { davNameOf } from '../../../formats/dav/names.js';
import { parsePropertyUpdates } from '../../../formats/dav/property-updates.js';
import type { Reply } from '../../../formats/soap/reply.js';
import type { DavRequest } from '../dav-request.js';
import { preconditionOf } from '../preconditions.js';
import { applyUpdates, DISPLAY_NAME, propstatsOf, protectedAmong } from '../property-changes.js';
import { resourceAt } from '../resources.js';

export async function proppatch(request: DavRequest): Promise<Reply> {
  const root = await request.xml();
  if (!root || davNameOf(root) !== 'd:propertyupdate')
    throw badRequest('The body must be a propertyupdate in the namespace DAV:.');
  const updates = parsePropertyUpdates(root);
  const resource = await resourceAt(request);
  const book = resource.kind === 'collection' && resource.collection.kind === 'own' ? resource.collection : undefined;
  if (resource.kind === 'vcard' && resource.collection.canWrite) {
    const refused = { names: [...updates.keys()], status: 403, message: 'A vCard takes no properties.' };
    return request.multistatus((reply) => reply.add(response(resource.href, propstatsOf(updates, refused))));
  }
  if (!book && resource.kind !== 'home')
    throw new Refusal('denied', 'Only your home and your own address books take properties.');
  (await preconditionOf(request))({});

  const failure =
    protectedAmong(updates, book ? [DISPLAY_NAME] : []) ??
    (await applyUpdates(updates, (changes) =>
      book ? changeBookProperties(book, changes) : changeHomeProperties(request.call.mailbox, changes),
    ));
  return request.multistatus((reply) => reply.add(response(resource.href, propstatsOf(updates, failure))));
}
