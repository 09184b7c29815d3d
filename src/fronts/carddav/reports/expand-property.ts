import { TimeSlicer } from '../../../domain/time-slice.js';
import { badRequest, DavRefusal } from '../../../formats/dav/dav-refusal.js';
import { propertiesResponse, statusResponse } from '../../../formats/dav/multistatus.js';
import { DAV_NAMESPACE, type DavName, davNameOf, element } from '../../../formats/dav/names.js';
import { MAX_PROPERTIES } from '../../../formats/dav/property-selection.js';
import { checkCount, childrenOf } from '../../../formats/dav/request-xml.js';
import type { Reply } from '../../../formats/soap/reply.js';
import { attributeOf, elementsOf, type XmlElement } from '../../../xml/element.js';
import type { DavRequest } from '../dav-request.js';
import { hrefsOf, propertiesOf } from '../properties.js';
import { childCollectionsOf, findResource, isOwn, type Resource } from '../resources.js';

/** A property, and those to read of each resource that it names. */
interface Expansion {
  readonly name: DavName;
  readonly within: readonly Expansion[];
}

/** Each level multiplies the work, so the hrefs that are followed for one resource are bounded. */
const MAX_FOLLOWED = 100;
const MAX_NAMESPACE_LENGTH = 512;

function expansionsIn(parent: XmlElement): Expansion[] {
  const expansions = childrenOf(parent, 'd:property').map((property) => {
    const name = attributeOf(property, 'name') ?? '';
    const namespace = attributeOf(property, 'namespace') ?? DAV_NAMESPACE;
    if (!/^[a-z_][\w.-]{0,255}$/i.test(name) || namespace.length > MAX_NAMESPACE_LENGTH || /\/xmlns\/$/.test(namespace))
      throw badRequest('Each property needs the name of an XML element.');
    return { name: davNameOf({ namespace, name }), within: expansionsIn(property) };
  });
  // This would let one request hold a hundred photos.
  if (expansions.some(({ name }) => name === 'card:address-data'))
    throw badRequest('address-data is no property. Read vCards with addressbook-multiget.');
  return [...new Map(expansions.map((expansion) => [expansion.name, expansion])).values()];
}

class Expander {
  private followed = 0;

  constructor(
    private readonly request: DavRequest,
    private readonly slicer: TimeSlicer,
  ) {}

  async responseFor(resource: Resource, expansions: readonly Expansion[]): Promise<string> {
    const names: DavName[] = [];
    let expanded = '';
    for (const { name, within } of expansions) {
      const hrefs = within.length > 0 ? await hrefsOf(this.request, resource, name) : undefined;
      let responses = '';
      for (const href of hrefs ?? []) responses += await this.follow(href, within);
      if (hrefs) expanded += element(name, responses);
      else names.push(name);
    }
    const { found, missing } = await propertiesOf(this.request, resource, { kind: 'prop', names });
    await this.slicer.pause();
    return propertiesResponse(resource.href, { found: expanded + found, missing });
  }

  private async follow(href: string, expansions: readonly Expansion[]): Promise<string> {
    const { request } = this;
    if (++this.followed > MAX_FOLLOWED)
      throw new DavRefusal(
        507,
        `A resource may expand to ${MAX_FOLLOWED} others.`,
        '<d:number-of-matches-within-limits/>',
      );
    const target = request.hrefs.targetOf(href);
    if (!isOwn(request, target)) return statusResponse(href, 403);
    const resource = await findResource(request, target);
    return resource ? this.responseFor(resource, expansions) : statusResponse(href, 404);
  }
}

/** RFC 3253, 3.8. At Depth 1 it covers the collections within a resource, but not vCards. */
export async function expandProperty(request: DavRequest, root: XmlElement, resource: Resource): Promise<Reply> {
  checkCount([...elementsOf(root)].length - 1, MAX_PROPERTIES, 'properties');
  const expansions = expansionsIn(root);
  const children = (request.depth ?? '0') === '0' ? [] : await childCollectionsOf(request, resource);
  const slicer = new TimeSlicer();
  return request.multistatus(async (reply) => {
    for (const each of [resource, ...children]) {
      reply.add(await new Expander(request, slicer).responseFor(each, expansions));
      if (reply.isFull) await reply.flush();
    }
  });
}
