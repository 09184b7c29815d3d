import { timeText } from '../../contacts/book/value-types.js';
import { STANDARD_CONTAINERS } from '../../contacts/containers/manifest.js';
import { memberName, membersFor } from '../../contacts/containers/member.js';
import type {
  CategoryInstanceType,
  EndpointLeaseType,
  PrivacyContainerType,
  SubscriberType,
} from '../../contract/types.generated.js';
import type { ContainerState, Endpoint, Instance, Subscriber } from '../../privacy/model.js';
import { NO_CONTAINER, standing } from '../../privacy/visibility.js';

const MINUTE_MS = 60_000;

/** What a viewer gets, which does not say from which container it came. */
export function seenInstance({ category, instance, version, value, publishedAt }: Instance): CategoryInstanceType {
  return {
    Category: category,
    Instance: instance,
    Version: version,
    PublishedTime: publishedAt === undefined ? undefined : timeText(publishedAt - (publishedAt % MINUTE_MS)),
    $xml: value || undefined,
  };
}

export function ownInstance(instance: Instance): CategoryInstanceType {
  const { container, expireType, expiresAt, endpointId } = instance;
  return {
    ...seenInstance(instance),
    Container: container === NO_CONTAINER ? undefined : container,
    ExpireType: expireType,
    ExpiresAt: expiresAt ? timeText(expiresAt) : undefined,
    EndpointId: endpointId ?? undefined,
  };
}

export function lease({ id, expiresAt }: Endpoint): EndpointLeaseType {
  return { Id: id, ExpiresAt: timeText(expiresAt) };
}

export function containerFields({ privacyMode, containerIds, memberships }: ContainerState): {
  PrivacyMode: boolean;
  Container: PrivacyContainerType[];
} {
  return {
    PrivacyMode: privacyMode,
    Container: containerIds.map((Id) => ({
      Id,
      Name: STANDARD_CONTAINERS.get(Id),
      Member: memberships
        .filter(({ container }) => container === Id)
        .map(({ type, value }) => ({ Type: type, Value: value || undefined })),
    })),
  };
}

export function subscriberElements({
  subscribers,
  privacyMode,
  memberships,
}: ContainerState & { subscribers: readonly Subscriber[] }): SubscriberType[] {
  const byName = new Map(memberships.map((membership) => [memberName(membership), membership]));
  return subscribers.map(({ address, network, acknowledged }) => {
    const own = membersFor(address, network).flatMap((member) => byName.get(memberName(member)) ?? []);
    const [first] = standing({ privacyMode, memberships: own });
    return { Address: address, Acknowledged: acknowledged, Network: network, Container: first?.container };
  });
}
