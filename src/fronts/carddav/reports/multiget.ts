import { resourcesNamed } from '../../../domain/carddav/batches.js';
import { badRequest } from '../../../formats/dav/dav-refusal.js';
import { statusResponse } from '../../../formats/dav/multistatus.js';
import { ALL_PROPERTIES, selectionIn } from '../../../formats/dav/property-selection.js';
import { childrenOf } from '../../../formats/dav/request-xml.js';
import type { Reply } from '../../../formats/soap/reply.js';
import type { XmlElement } from '../../../xml/element.js';
import type { DavRequest } from '../dav-request.js';
import { Hrefs } from '../paths.js';
import { type CollectionResource, isOwn, type MemberResource } from '../resources.js';
import { VCardResponses } from '../vcard-responses.js';

/** A file name is answered as the client spelled it. An href that is not within the collection is not found. */
export function multiget(
  request: DavRequest,
  root: XmlElement,
  { collection }: CollectionResource | MemberResource,
): Promise<Reply> {
  const selection = selectionIn(root) ?? ALL_PROPERTIES;
  const given = childrenOf(root, 'd:href').map(({ text }) => text.trim());
  if (given.length === 0) throw badRequest('A multiget needs at least one href.');
  const base = request.hrefs.collection(collection);

  return request.multistatus(async (reply) => {
    const hrefsByName = new Map<string, string>();
    for (const href of new Set(given)) {
      const target = request.hrefs.targetOf(href, base);
      const isWithin =
        target.kind === 'vcard' &&
        target.segment === collection.segment &&
        (target.address === undefined) === (collection.kind === 'gateway') &&
        isOwn(request, target);
      if (isWithin) hrefsByName.set(target.name, href.startsWith(base) ? href : Hrefs.member(base, target.name));
      else reply.add(statusResponse(href, 404));
    }
    const responses = await VCardResponses.of(request, reply, collection, selection);
    for await (const batch of resourcesNamed(collection, [...hrefsByName.keys()], responses.detail))
      await responses.add(
        batch.map((step) => (step.resource ? step : { removedName: step.name })),
        hrefsByName,
      );
  });
}
