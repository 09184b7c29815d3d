import {
  BLOCKED_CONTAINER,
  DEFAULT_CONTAINERS,
  MEMBER_TYPES,
  type MemberType,
  takesMembers,
} from '../../domain/privacy/containers/manifest.js';
import { categoryRules } from '../../domain/privacy/manifest.js';
import { NS } from '../../xml/namespaces.js';

const SIP = 'http://schemas.microsoft.com';
const VERSION = 'majorVersion="1" minorVersion="0"';

function memberRule(type: MemberType): string {
  const fallback = (DEFAULT_CONTAINERS as Partial<Record<MemberType, number>>)[type];
  return (
    `<member type="${type}"><allowedContainers type="visibleContainers"/>` +
    (fallback === undefined ? '' : `<defaultContainer id="${fallback}"/>`) +
    '<occurrenceConstraint type="zeroOrOne"/></member>'
  );
}

function containerManifest(ids: readonly number[]): string {
  const containers = ids.map(
    (id) =>
      `<container id="${id}"><visible>${String(takesMembers(id))}</visible><blocked>${String(id === BLOCKED_CONTAINER)}</blocked></container>`,
  );
  return (
    `<containerManifestList xmlns="${SIP}/2008/09/sip/ContainerManifest" ${VERSION}><containerManifest>` +
    `<containers>${containers.join('')}</containers><members>${MEMBER_TYPES.map(memberRule).join('')}</members>` +
    '</containerManifest></containerManifestList>'
  );
}

/** MS-SIPREGE cannot express that the server computes an instance, so our own attribute u:computed marks it. */
function categoryManifest(ids: readonly number[]): string {
  const publications = categoryRules(ids).flatMap(({ category, containers, computed }) => {
    const start = `<publication${category === undefined ? '' : ` categoryName="${category}"`}`;
    const allowed = containers.map((id) => `${start} containerId="${id}"><instanceId type="custom"/></publication>`);
    if (!computed) return allowed;
    const places = computed.containers.length > 0 ? computed.containers.map((id) => ` containerId="${id}"`) : [''];
    const instance = `<instanceId type="constant" value="${computed.instance}"/>`;
    return [...allowed, ...places.map((place) => `${start}${place} u:computed="true">${instance}</publication>`)];
  });
  return (
    `<categoryPublicationManifest xmlns="${SIP}/2008/09/sip/categoryPublicationManifest" xmlns:u="${NS.u}" ${VERSION}>` +
    `<publicationList>${publications.join('')}</publicationList></categoryPublicationManifest>`
  );
}

/** The provisionGroup of MS-SIPREGE 2.2.2.5.4, for a mailbox with these containers. */
export function publicationGrammar(ids: readonly number[]): string {
  return (
    `<provisionGroup xmlns="${SIP}/2006/09/sip/provisiongrouplist-notification" name="publicationGrammar">` +
    `${containerManifest(ids)}${categoryManifest(ids)}</provisionGroup>`
  );
}
