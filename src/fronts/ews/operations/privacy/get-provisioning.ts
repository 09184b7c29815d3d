import { CONTAINER_LIMITS } from '../../../../domain/privacy/containers/manifest.js';
import { PUBLICATION_LIMITS } from '../../../../domain/privacy/manifest.js';
import { MAX_REPLY_LENGTH } from '../../../../domain/privacy/reply-size.js';
import { ownInstances } from '../../../../domain/privacy/visibility.js';
import { ENDPOINT_PATH } from '../../../../formats/contract/endpoint.js';
import { contactList } from '../../../../formats/roaming/from-list.js';
import { publicationGrammar } from '../../../../formats/roaming/publication-grammar.js';
import { operation } from '../operation.js';
import { checkCount } from '../requests/batch.js';
import { categoryInstance, containerFields, lease, subscriberElement } from '../shapes/privacy.js';
import { forRoamingList } from '../shapes/trimmers.js';

/** Returns all that a client needs when it signs in, from one state of the store. */
export const getProvisioning = operation('GetProvisioning', async ({ request: { Category = [] }, privacy, budget }) => {
  checkCount(Category, 'categories', 100);
  const own = await privacy.ownState(forRoamingList(budget));
  return {
    Stamp: own.list.head.stamp,
    contactList: contactList(own.list),
    ...containerFields(own),
    Instance: ownInstances(own, own.containerIds, Category).map(categoryInstance),
    Endpoint: own.endpoints.map(lease),
    Subscriber: own.subscribers.map(subscriberElement),
    ServerConfiguration: {
      ServicePath: ENDPOINT_PATH,
      WsdlPath: '/EWS/Extensions.wsdl',
      Federation: own.federates,
      MaxContacts: own.limits.maxContacts,
      MaxGroups: own.limits.maxGroups,
      MaxAddressBook: own.limits.maxAddressBook,
      MaxAddedContainers: CONTAINER_LIMITS.added,
      MaxMembers: CONTAINER_LIMITS.members,
      MaxInstances: PUBLICATION_LIMITS.instances,
      MaxInstanceLength: PUBLICATION_LIMITS.instanceLength,
      MaxTotalLength: PUBLICATION_LIMITS.totalLength,
      MaxEndpoints: PUBLICATION_LIMITS.endpoints,
      MaxLeaseSeconds: PUBLICATION_LIMITS.leaseSeconds,
      MaxReplyLength: MAX_REPLY_LENGTH,
    },
    PublicationGrammar: publicationGrammar(own.containerIds),
  };
});
