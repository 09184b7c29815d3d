import { allResources, resourcesNamed } from '../../../domain/carddav/batches.js';
import { parseFilter } from '../../../formats/dav/filter.js';
import { truncationResponse } from '../../../formats/dav/multistatus.js';
import { ALL_PROPERTIES, selectionIn } from '../../../formats/dav/property-selection.js';
import { childOf, limitIn } from '../../../formats/dav/request-xml.js';
import type { Reply } from '../../../formats/soap/reply.js';
import type { XmlElement } from '../../../xml/element.js';
import type { DavRequest } from '../dav-request.js';
import type { CollectionResource, MemberResource } from '../resources.js';
import { VCardResponses } from '../vcard-responses.js';

/** The gateway is searched as the user types, so a short text must not bring the whole directory. */
const MAX_GATEWAY_RESULTS = 200;

export function query(
  request: DavRequest,
  root: XmlElement,
  resource: CollectionResource | MemberResource,
): Promise<Reply> {
  const { collection } = resource;
  const selection = selectionIn(root) ?? ALL_PROPERTIES;
  const search = parseFilter(childOf(root, 'card:filter'), selection.addressData?.version ?? '3.0');
  let left = Math.min(limitIn(root), collection.kind === 'gateway' ? MAX_GATEWAY_RESULTS : Infinity);

  // The gateway has no use but to be searched, so it is at any depth.
  const isEmptyScope = resource.kind === 'collection' && collection.kind !== 'gateway' && request.depth === '0';

  return request.multistatus(async (reply) => {
    if (isEmptyScope) return;
    const responses = await VCardResponses.of(request, reply, collection, selection);
    const only = resource.kind === 'vcard' ? resource.vcard : undefined;
    const batches = only
      ? resourcesNamed(collection, [only.name], responses.detail, search)
      : allResources(collection, responses.detail, search);
    for await (const batch of batches) {
      const matches = batch.filter((step) => step.resource);
      await responses.add(matches.slice(0, left));
      if ((left -= matches.length) < 0) break;
    }
    if (left < 0) reply.add(truncationResponse(resource.href));
  });
}
