import { PRIVATE_CONTAINER } from './containers/manifest.js';
import { PRIVACY_LEVELS, SERVICES_CATEGORY, STATE_CATEGORY } from './manifest.js';
import type { PublishedData, Publisher } from './model.js';
import { shownToViewer } from './shown-instance.js';
import { categoriesIn, effectiveMemberships, instancesInContainer, resolveCategory } from './visibility.js';

// Which viewers must read again after a publisher's write. It errs only towards a needless read.

/** One category of one container. */
export type Slot = readonly [category: string, container: number];

/** Whether a change in a slot can alter what one viewer has read of one publisher. */
export type SlotFilter = (slot: Slot) => boolean;

/** A viewer may see something expire before the write that extends it commits, or by a clock that is ahead. */
const EXPIRY_MARGIN_MS = 60_000;
const MAX_EXPIRIES_TRIED = 8;

function inOnlyOne<Item>(left: readonly Item[], right: readonly Item[]): Item[] {
  const [inLeft, inRight] = [new Set(left), new Set(right)];
  return [...left.filter((item) => !inRight.has(item)), ...right.filter((item) => !inLeft.has(item))];
}

/** The slots whose content comes from an instance or an endpoint that was written. */
function writtenSlots(before: PublishedData, after: PublishedData): Slot[] {
  const inLevels = (category: string): Slot[] => PRIVACY_LEVELS.map((container) => [category, container]);
  const slots = inOnlyOne(before.instances, after.instances).flatMap(({ category, container }): Slot[] => {
    if (container !== PRIVATE_CONTAINER) return [[category, container]];
    return category === STATE_CATEGORY ? [...inLevels(STATE_CATEGORY), ...inLevels(SERVICES_CATEGORY)] : [];
  });
  if (inOnlyOne(before.endpoints, after.endpoints).length > 0) slots.push(...inLevels(SERVICES_CATEGORY));
  return [...new Map(slots.map((slot) => [slot.join(' '), slot])).values()];
}

/** What a slot shows now, and a time before which no expiry changes that. */
function outlookOf(data: PublishedData, [category, container]: Slot, now: number): { shown: string; until: number } {
  const isComputed =
    (category === STATE_CATEGORY || category === SERVICES_CATEGORY) && PRIVACY_LEVELS.includes(container);
  const [sourceCategory, sourceContainer] = isComputed ? [STATE_CATEGORY, PRIVATE_CONTAINER] : [category, container];
  const instances = data.instances.filter(
    (instance) => instance.category === sourceCategory && instance.container === sourceContainer,
  );
  const endpoints = category === SERVICES_CATEGORY ? data.endpoints : [];

  function shownAt(time: number): string {
    const isLive = ({ expiresAt }: { expiresAt?: number | null }): boolean => (expiresAt ?? Infinity) > time;
    const live = { instances: instances.filter(isLive), endpoints: endpoints.filter(isLive) };
    return JSON.stringify(instancesInContainer(live, category, container).map(shownToViewer));
  }
  const shown = shownAt(now);
  const until = [...new Set([...instances, ...endpoints].flatMap(({ expiresAt }) => expiresAt ?? []))]
    .filter((time) => time > now)
    .sort((left, right) => left - right)
    .find((time, index) => index >= MAX_EXPIRIES_TRIED || shownAt(time) !== shown);
  return { shown, until: until ?? Infinity };
}

/**
 * The slots that show something else after a write, or will sooner than they would have. A later expiry is no change:
 * viewers read again at the time that they knew, and learn the new one then.
 */
export function changedSlots(before: PublishedData, after: PublishedData, now: number): Slot[] {
  return writtenSlots(before, after).filter((slot) => {
    const [old, current] = [outlookOf(before, slot, now), outlookOf(after, slot, now)];
    return old.shown !== current.shown || current.until < old.until || old.until < now + EXPIRY_MARGIN_MS;
  });
}

/** The slots that decide what a viewer sees of these categories, or of all if none is given. */
export function slotFilterFor(publisher: Publisher, wanted: readonly string[]): SlotFilter {
  const effective = effectiveMemberships(publisher);
  const containers = effective.map(({ container }) => container);
  const containersRead = new Map<string, readonly number[]>();
  for (const category of categoriesIn(publisher, wanted)) {
    const { by } = resolveCategory(publisher, category, effective);
    containersRead.set(category, by ? containers.slice(0, effective.indexOf(by) + 1) : containers);
  }
  // A state that is published in an added container can hide the services.
  if (containersRead.has(SERVICES_CATEGORY)) {
    const added = containers.filter((container) => !PRIVACY_LEVELS.includes(container));
    containersRead.set(STATE_CATEGORY, [...(containersRead.get(STATE_CATEGORY) ?? []), ...added]);
  }
  return slotFilter(containersRead, wanted.length > 0 ? [] : containers);
}

/** Apart from `slotFilterFor`, so that a waiting call does not keep the publisher's instances in memory. */
function slotFilter(byCategory: ReadonlyMap<string, readonly number[]>, otherwise: readonly number[]): SlotFilter {
  return ([category, container]) => (byCategory.get(category) ?? otherwise).includes(container);
}
