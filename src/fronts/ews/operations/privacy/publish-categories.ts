import type { Publication, VersionConflict } from '../../../../domain/privacy/publications.js';
import { Refusal } from '../../../../domain/refusal.js';
import type { PublicationType } from '../../../../formats/contract/types.generated.js';
import { operation } from '../operation.js';
import { checkCount } from '../requests/batch.js';
import { categoryInstance } from '../shapes/privacy.js';

function publicationOf(given: PublicationType): Publication {
  const { Category: category, Instance: instance, Container: container, $xml = '', Remove: remove } = given;
  // The schema allows only white space around the element.
  const value = $xml.slice($xml.indexOf('<'), $xml.lastIndexOf('>') + 1) || undefined;
  const { Version: version, ExpireType: expireType = 'static', Expires: seconds, EndpointId: endpointId } = given;
  return { category, instance, container, version, value, remove, expireType, seconds, endpointId };
}

function encodeConflict(error: unknown): never {
  if (!(error instanceof Refusal) || error.kind !== 'conflict' || !error.details) throw error;
  const Current = (error.details as VersionConflict).current.map(categoryInstance);
  throw new Refusal('conflict', error.message, { field: error.field, details: { Current } });
}

/** Compares and swaps instances, all or none. */
export const publishCategories = operation('PublishCategories', async ({ request, privacy }) => {
  checkCount(request.Publication, 'publications');
  const batch = request.Publication.map(publicationOf);
  const stored = await privacy.change((publications) => publications.publish(batch)).catch(encodeConflict);
  return { Published: stored.map((instance) => ({ ...categoryInstance(instance), $xml: undefined })) };
}).withPaths({
  publications: 'Publication',
  container: 'Publication[#].Container',
  seconds: 'Publication[#].Expires',
  endpoint: 'Publication[#].EndpointId',
});
