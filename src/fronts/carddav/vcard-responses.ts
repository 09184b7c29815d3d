import type { WithPhoto } from '../../domain/carddav/batches.js';
import type { Collection, Detail, ResourceSummary } from '../../domain/carddav/collection.js';
import { TimeSlicer } from '../../domain/time-slice.js';
import { type Properties, propertiesResponse, statusResponse } from '../../formats/dav/multistatus.js';
import type { PropertySelection } from '../../formats/dav/property-selection.js';
import type { StreamedReply } from '../http/streamed-reply.js';
import { isApple } from './clients.js';
import type { DavRequest } from './dav-request.js';
import { Hrefs } from './paths.js';
import { propertiesOf } from './properties.js';
import { VCardProperties } from './vcard-properties.js';

/** A vCard, or the name of one that is not there. With neither, nothing is sent. */
type Entry = WithPhoto<{ readonly resource?: ResourceSummary; readonly removedName?: string }>;

/** Adds the responses for the vCards of one collection to a reply. */
export class VCardResponses {
  private readonly slicer = new TimeSlicer();

  private constructor(
    private readonly request: DavRequest,
    private readonly reply: StreamedReply,
    private readonly collectionHref: string,
    private readonly own: VCardProperties,
    private readonly shared: Properties,
  ) {}

  static async of(
    request: DavRequest,
    reply: StreamedReply,
    collection: Collection,
    selection: PropertySelection,
  ): Promise<VCardResponses> {
    const [href, own] = [
      request.hrefs.collection(collection),
      new VCardProperties(selection, isApple(request.headers)),
    ];
    const shared = await propertiesOf(request, { kind: 'vcard', href, collection }, own.rest);
    return new VCardResponses(request, reply, href, own, shared);
  }

  get detail(): Detail {
    return this.own.detail;
  }

  async add(entries: readonly Entry[], hrefsByName?: ReadonlyMap<string, string>): Promise<void> {
    const { reply, slicer } = this;
    const hrefOf = (name: string): string => hrefsByName?.get(name) ?? Hrefs.member(this.collectionHref, name);
    for (const { resource, photo, removedName } of entries) {
      if (resource) reply.add(this.responseFor(hrefOf(resource.name), resource, photo));
      else if (removedName !== undefined) reply.add(statusResponse(hrefOf(removedName), 404));
      if (reply.isFull) await reply.flush();
      if (slicer.isDue) await slicer.pause();
    }
  }

  /** A vCard that cannot be written fails alone, and not the whole listing. */
  private responseFor(href: string, vcard: ResourceSummary, photo: Buffer | undefined): string {
    try {
      return propertiesResponse(href, this.own.of(vcard, photo, this.shared));
    } catch (error) {
      this.request.logFailure(error);
      return statusResponse(href, 500);
    }
  }
}
