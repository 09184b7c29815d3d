import { operation } from '../operation.js';
import { lease } from '../shapes/privacy.js';

/** Extends a lease, and the instances that go with it. */
export const renewEndpoint = operation('RenewEndpoint', async ({ request, privacy }) => ({
  Endpoint: lease(await privacy.change((own) => own.renew(request.EndpointId, request.LeaseSeconds))),
})).withPaths({ endpoint: 'EndpointId', seconds: 'LeaseSeconds' });
