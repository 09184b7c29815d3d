import { Refusal } from '../../contacts/refusal.js';
import type { PublicationType } from '../../contract/types.generated.js';
import { describe, type Publication, StaleVersions } from '../../privacy/publications.js';
import { operation } from '../operation.js';
import { checkCount } from '../requests/batch.js';
import { ownInstance } from '../shapes/privacy.js';

function publicationOf(given: PublicationType): Publication {
  const { Category: category, Instance: instance, Container: container, $xml = '', Remove = false } = given;
  // The schema allows only white space around the element.
  const value = $xml.slice($xml.indexOf('<'), $xml.lastIndexOf('>') + 1) || undefined;
  const key = { category, instance, container };
  if (Remove === (value !== undefined))
    throw new Refusal('invalid', `${describe(key)} needs either one element as its value, or Remove="true".`);
  // Two values with one id would make any reply that holds both unreadable to some parsers.
  if (value?.includes(' xml:id="'))
    throw new Refusal('invalid', `${describe(key)} has an xml:id, which a value may not have.`);
  const { Version: version, ExpireType: expireType = 'static', Expires: seconds, EndpointId: endpointId } = given;
  return { ...key, version, value, expireType, seconds, endpointId };
}

/** Compares and swaps instances, all or none. */
export const publishCategories = operation('PublishCategories', async ({ request, privacy }) => {
  checkCount(request.Publication, 'publications');
  try {
    const batch = request.Publication.map(publicationOf);
    const stored = await privacy.change((publications) => publications.publish(batch));
    return { Published: stored.map((instance) => ({ ...ownInstance(instance), $xml: undefined })) };
  } catch (error) {
    if (error instanceof Refusal && !error.culprit?.field) throw error.about(undefined, /^Publication/);
    if (!(error instanceof StaleVersions)) throw error;
    const Current = error.current.map(ownInstance);
    throw new Refusal('conflict', `Nothing was published: ${error.message}.`, { details: { Current } }).about(
      undefined,
      /^Publication/,
    );
  }
});
