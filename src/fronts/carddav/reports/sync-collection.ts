import { syncCollection } from '../../../domain/carddav/collection-sync.js';
import { hasSyncTokenForm } from '../../../domain/carddav/sync-token.js';
import { badRequest } from '../../../formats/dav/dav-refusal.js';
import { truncationResponse } from '../../../formats/dav/multistatus.js';
import { element } from '../../../formats/dav/names.js';
import { selectionIn } from '../../../formats/dav/property-selection.js';
import { childOf, limitIn } from '../../../formats/dav/request-xml.js';
import type { Reply } from '../../../formats/soap/reply.js';
import type { XmlElement } from '../../../xml/element.js';
import { isMacContacts } from '../clients.js';
import type { DavRequest } from '../dav-request.js';
import type { CollectionResource, MemberResource } from '../resources.js';
import { VCardResponses } from '../vcard-responses.js';

export function sync(
  request: DavRequest,
  root: XmlElement,
  { collection, href }: CollectionResource | MemberResource,
): Promise<Reply> {
  // A book holds no collections, so the two levels are the same.
  const level = childOf(root, 'd:sync-level')?.text.trim() ?? '1';
  if (level !== '1' && level !== 'infinite') throw badRequest('The sync-level must be 1 or infinite.');
  const selection = selectionIn(root) ?? { kind: 'prop', names: [] };
  const limit = limitIn(root);
  const given = childOf(root, 'd:sync-token')?.text.trim() ?? '';
  const start = isMacContacts(request.headers) && !hasSyncTokenForm(given) ? '' : given;

  return request.multistatus(async (reply) => {
    const responses = await VCardResponses.of(request, reply, collection, selection);
    const options = { limit, detail: responses.detail };
    const { token, isComplete } = await syncCollection(collection, start, options, (steps) => responses.add(steps));
    reply.add((isComplete ? '' : truncationResponse(href)) + element('d:sync-token', token));
  });
}
