import { operation } from '../operation.js';
import { lease } from '../shapes/privacy.js';

/** Starts a lease. With the id of a live endpoint, it replaces that one's details and keeps its instances. */
export const registerEndpoint = operation('RegisterEndpoint', async ({ request, privacy }) => {
  const { EndpointId: id, LeaseSeconds: seconds, Availability: availability, Capability = [] } = request;
  const capabilities = Capability.map(({ Name, Uri, Render = false, Capture = false, Publish = false, Version }) => ({
    name: Name,
    uri: Uri,
    render: Render,
    capture: Capture,
    publish: Publish,
    version: Version,
  }));
  return { Endpoint: lease(await privacy.change((own) => own.register({ id, seconds, availability, capabilities }))) };
}).withPaths({ seconds: 'LeaseSeconds', uri: 'Capability[#].Uri' });
