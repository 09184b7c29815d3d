import type { IndexLookup } from '../search/search-source.js';
import { TimeSlicer } from '../time-slice.js';
import {
  type Collection,
  type CollectionSnapshot,
  type Detail,
  hasFields,
  type ResourceSummary,
  type VCardResource,
} from './collection.js';

// Reads a collection a batch at a time, each in a transaction of its own, so that none is open while a reply is sent.

const BATCH_SIZES: Readonly<Record<Detail, number>> = { summary: 250, fields: 100, photo: 100 };
/** A batch ends with the photo that takes it over this size. */
const PHOTO_BYTES_PER_BATCH = 2 ** 20;

/** `photo` is set if the reader asked for photos, and the resource has one. */
export type WithPhoto<Step> = Step & { readonly photo?: Buffer };

export interface NamedStep<Resource = VCardResource> {
  readonly name: string;
  /** Absent if nothing has the name, or if it is not wanted. */
  readonly resource?: Resource;
}

export interface Search {
  readonly matches: (resource: VCardResource) => boolean;
  /** If set, one of these finds each resource that matches. */
  readonly lookups?: readonly IndexLookup[];
}

/** `next` gives the `limit` steps after `last`, or fewer if there are no more. */
export async function* readBatches<Step extends { readonly resource?: ResourceSummary }>(
  collection: Collection,
  detail: Detail,
  next: (snapshot: CollectionSnapshot, last: Step | undefined, limit: number) => Promise<Step[]>,
): AsyncGenerator<WithPhoto<Step>[]> {
  const slicer = new TimeSlicer();
  let last: Step | undefined;
  for (let limit = BATCH_SIZES[detail]; ;) {
    const { batch, isLast } = await collection.read(async (snapshot) => {
      const steps = await next(snapshot, last, limit);
      const taken = detail === 'photo' ? await takeWithPhotos(steps) : steps;
      return { batch: taken, isLast: steps.length < limit && taken.length === steps.length };
    });
    yield batch;
    if (isLast) return;
    [last, limit] = [batch.at(-1), Math.min(BATCH_SIZES[detail], 2 * batch.length)];
    await slicer.pause();
  }
}

async function takeWithPhotos<Step extends { readonly resource?: ResourceSummary }>(
  steps: readonly Step[],
): Promise<WithPhoto<Step>[]> {
  const taken: WithPhoto<Step>[] = [];
  let bytes = 0;
  for (const step of steps) {
    const photo = step.resource && hasFields(step.resource) ? await step.resource.readPhoto?.() : undefined;
    taken.push(photo ? { ...step, photo } : step);
    if ((bytes += photo?.length ?? 0) > PHOTO_BYTES_PER_BATCH) break;
  }
  return taken;
}

async function wanted(resources: readonly VCardResource[], search?: Search): Promise<(VCardResource | undefined)[]> {
  if (!search) return [...resources];
  const slicer = new TimeSlicer();
  const results = [];
  for (const resource of resources) {
    results.push(search.matches(resource) ? resource : undefined);
    if (slicer.isDue) await slicer.pause();
  }
  return results;
}

/** A step for each name, in their order. */
export async function* resourcesNamed(
  collection: Collection,
  names: readonly string[],
  detail: Detail,
  search?: Search,
): AsyncGenerator<WithPhoto<NamedStep>[]> {
  type Step = NamedStep & { readonly index: number };
  const batches = readBatches<Step>(collection, detail, async (snapshot, last, limit) => {
    const start = (last?.index ?? -1) + 1;
    const part = names.slice(start, start + limit);
    const found = await wanted(await snapshot.named(part), search);
    const byName = new Map(found.map((resource) => [resource?.name, resource]));
    return part.map((name, index) => ({ name, index: start + index, resource: byName.get(name) }));
  });
  for await (const batch of batches) {
    yield batch;
    if (batch.at(-1)?.index === names.length - 1) return;
  }
}

export async function resourceNamed(collection: Collection, name: string): Promise<WithPhoto<NamedStep>> {
  for await (const [step] of resourcesNamed(collection, [name], 'photo')) if (step) return step;
  return { name };
}

/** Every resource, or with a search those that match. */
export async function* allResources(
  collection: Collection,
  detail: Detail,
  search?: Search,
): AsyncGenerator<WithPhoto<NamedStep<ResourceSummary>>[]> {
  type Step = NamedStep<ResourceSummary> & { readonly id: string };
  const lookups = search?.lookups;
  const names = lookups && (await collection.read(async (snapshot) => snapshot.namesFoundBy?.(lookups)));
  if (names) {
    yield* resourcesNamed(collection, names, detail, search);
    return;
  }
  yield* readBatches<Step>(collection, detail, async (snapshot, last, limit) => {
    if (!search && detail === 'summary')
      return (await snapshot.summariesAfter(last?.id ?? '', limit)).map((resource) => ({ ...resource, resource }));
    const page = await snapshot.pageAfter(last?.id ?? '', limit);
    const found = await wanted(page, search);
    return page.map(({ id, name }, index) => ({ id, name, resource: found[index] }));
  });
}
