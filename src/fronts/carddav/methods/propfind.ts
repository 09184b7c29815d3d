import { allResources } from '../../../domain/carddav/batches.js';
import { TimeSlicer } from '../../../domain/time-slice.js';
import { DavRefusal } from '../../../formats/dav/dav-refusal.js';
import { parsePropfind } from '../../../formats/dav/property-selection.js';
import type { Reply } from '../../../formats/soap/reply.js';
import type { DavRequest } from '../dav-request.js';
import { checkIfHeader } from '../preconditions.js';
import { responseFor } from '../properties.js';
import { childCollectionsOf, type Resource, resourceAt } from '../resources.js';
import { VCardResponses } from '../vcard-responses.js';

/** Depth 1 covers all that is within these. */
const SHALLOW: readonly Resource['kind'][] = ['principal', 'principals', 'collection', 'vcard'];

/** With no Depth header, the depth is 1. */
export async function propfind(request: DavRequest): Promise<Reply> {
  const selection = parsePropfind(await request.xml());
  const [resource, { depth }] = [await resourceAt(request), request];
  if (depth === 'infinity' && !SHALLOW.includes(resource.kind))
    throw new DavRefusal(403, 'Depth must be 0 or 1 here.', '<d:propfind-finite-depth/>');
  await checkIfHeader(request);

  return request.multistatus(async (reply) => {
    reply.add(await responseFor(request, resource, selection));
    if (depth === '0') return;
    const slicer = new TimeSlicer();
    for (const child of await childCollectionsOf(request, resource)) {
      reply.add(await responseFor(request, child, selection));
      if (reply.isFull) await reply.flush();
      await slicer.pause();
    }
    // Old iOS lists the gateway although it should not, and needs an empty list.
    if (resource.kind !== 'collection' || resource.collection.kind === 'gateway') return;
    const responses = await VCardResponses.of(request, reply, resource.collection, selection);
    for await (const batch of allResources(resource.collection, responses.detail)) await responses.add(batch);
  });
}
