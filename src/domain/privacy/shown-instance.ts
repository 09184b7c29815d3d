import type { Instance, ShownInstance } from './model.js';

/** The `container` of the presence card made from the directory, which is in no container. */
export const NO_CONTAINER = Infinity;

const MINUTE_MS = 60_000;

/** A viewer is not told the container or the expiry, and gets the time of publication only to the minute. */
export function shownToViewer({ category, instance, version, value, publishedAt }: Instance): ShownInstance {
  return { category, instance, version, value, publishedAt: publishedAt && publishedAt - (publishedAt % MINUTE_MS) };
}

export function shownToOwner(instance: Instance): ShownInstance {
  const { container, expireType, expiresAt, endpointId } = instance;
  return {
    ...shownToViewer(instance),
    container: container === NO_CONTAINER ? undefined : container,
    expireType,
    expiresAt,
    endpointId,
  };
}
