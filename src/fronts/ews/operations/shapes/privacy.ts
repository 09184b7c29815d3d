import { timeText } from '../../../../domain/book/value-types.js';
import { STANDARD_CONTAINERS } from '../../../../domain/privacy/containers/manifest.js';
import type { ContainerState, Endpoint, ShownInstance, Subscriber } from '../../../../domain/privacy/model.js';
import type {
  CategoryInstanceType,
  EndpointLeaseType,
  PrivacyContainerType,
  SubscriberType,
} from '../../../../formats/contract/types.generated.js';

export function categoryInstance(shown: ShownInstance): CategoryInstanceType {
  return {
    Category: shown.category,
    Instance: shown.instance,
    Version: shown.version,
    PublishedTime: shown.publishedAt === undefined ? undefined : timeText(shown.publishedAt),
    $xml: shown.value || undefined,
    Container: shown.container,
    ExpireType: shown.expireType,
    ExpiresAt: shown.expiresAt ? timeText(shown.expiresAt) : undefined,
    EndpointId: shown.endpointId ?? undefined,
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

export function subscriberElement({ address, acknowledged, network, container }: Subscriber): SubscriberType {
  return { Address: address, Acknowledged: acknowledged, Network: network, Container: container };
}
