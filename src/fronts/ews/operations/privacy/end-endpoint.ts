import { operation } from '../operation.js';

/** Ends a lease, and removes the instances that go with it. */
export const endEndpoint = operation('EndEndpoint', async ({ request, privacy }) => {
  await privacy.change((own) => own.end(request.EndpointId));
}).withPaths({ endpoint: 'EndpointId' });
