import { escapeXml } from '../../../xml/escape.js';
import type { Capability, Endpoint } from '../model.js';

const NAMESPACE = 'http://schemas.microsoft.com/2006/09/sip/service';

/**
 * For these capabilities, MS-PRES prefers the endpoint with the higher version. For the others it ignores the version.
 */
const CAPABILITIES_RANKED_BY_VERSION = ['calendar', 'remoteCallControl', 'ucs', 'containerIntegrity'];
const FLAGS = ['render', 'capture', 'publish'] as const;

interface EndpointCapability extends Capability {
  readonly endpoint: Endpoint;
}

const hasAnyFlag = (offer: EndpointCapability): number => Number(FLAGS.some((flag) => offer[flag]));

function preferredFirst(left: EndpointCapability, right: EndpointCapability): number {
  return (
    hasAnyFlag(right) - hasAnyFlag(left) ||
    (CAPABILITIES_RANKED_BY_VERSION.includes(left.name) ? (right.version ?? 0) - (left.version ?? 0) : 0) ||
    left.endpoint.availability - right.endpoint.availability ||
    left.endpoint.registeredAt - right.endpoint.registeredAt ||
    (left.endpoint.id < right.endpoint.id ? -1 : 1)
  );
}

function capabilityXml(offers: readonly EndpointCapability[]): string {
  const { name, version, endpoint } = offers.reduce((best, offer) => (preferredFirst(offer, best) < 0 ? offer : best));
  const flags = FLAGS.map((flag) => ` ${flag}="${String(offers.some((offer) => offer[flag]))}"`).join('');
  return (
    `<${name}${flags}${version === undefined ? '' : ` version="${version}"`}` +
    ` preferredEndpointId="${escapeXml(endpoint.id)}" deviceAvailability="${endpoint.availability}"/>`
  );
}

function grouped(offers: readonly EndpointCapability[], by: 'uri' | 'name'): [string, EndpointCapability[]][] {
  const groups = new Map<string, EndpointCapability[]>();
  for (const offer of offers) {
    const group = groups.get(offer[by]);
    if (group) group.push(offer);
    else groups.set(offer[by], [offer]);
  }
  return [...groups].sort(([left], [right]) => (left < right ? -1 : 1));
}

/**
 * The `services` value: the endpoints' combined capabilities, each with its preferred endpoint. Undefined if there are
 * none.
 */
export function writeServices(endpoints: readonly Endpoint[]): string | undefined {
  const offers = endpoints.flatMap((endpoint) =>
    endpoint.capabilities.map((capability) => ({ ...capability, endpoint })),
  );
  if (offers.length === 0) return undefined;
  const services = grouped(offers, 'uri').map(([uri, ofService]) => {
    const capabilities = grouped(ofService, 'name').map(([, alike]) => capabilityXml(alike));
    return `<service uri="${escapeXml(uri)}"><capabilities>${capabilities.join('')}</capabilities></service>`;
  });
  return `<services xmlns="${NAMESPACE}">${services.join('')}</services>`;
}
