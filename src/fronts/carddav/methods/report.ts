import { badRequest, DavRefusal } from '../../../formats/dav/dav-refusal.js';
import { davNameOf } from '../../../formats/dav/names.js';
import type { Reply } from '../../../formats/soap/reply.js';
import type { XmlElement } from '../../../xml/element.js';
import type { DavRequest } from '../dav-request.js';
import { checkIfHeader } from '../preconditions.js';
import { expandProperty } from '../reports/expand-property.js';
import { multiget } from '../reports/multiget.js';
import {
  aclPrincipalPropSet,
  principalMatch,
  principalPropertySearch,
  principalSearchPropertySet,
} from '../reports/principals.js';
import { query } from '../reports/query.js';
import { sync } from '../reports/sync-collection.js';
import { type CollectionResource, type MemberResource, type Resource, resourceAt } from '../resources.js';
import { type ReportName, reportsOf } from '../supported-reports.js';

type Report<Holder = Resource> = (request: DavRequest, root: XmlElement, resource: Holder) => Promise<Reply> | Reply;

const unsupported = (): DavRefusal => new DavRefusal(403, 'This URL has no such report.', '<d:supported-report/>');

const ofVCards =
  (run: Report<CollectionResource | MemberResource>): Report =>
  (request, root, resource) => {
    if (!('collection' in resource)) throw unsupported();
    return run(request, root, resource);
  };

const REPORTS: Readonly<Record<ReportName, Report>> = {
  'card:addressbook-multiget': ofVCards(multiget),
  'card:addressbook-query': ofVCards(query),
  'd:sync-collection': ofVCards(sync),
  'd:expand-property': expandProperty,
  'd:acl-principal-prop-set': aclPrincipalPropSet,
  'd:principal-match': principalMatch,
  'd:principal-property-search': principalPropertySearch,
  'd:principal-search-property-set': principalSearchPropertySet,
};

/** A multiget and a sync ignore Depth, which clients leave out or get wrong. */
export async function report(request: DavRequest): Promise<Reply> {
  const root = await request.xml();
  if (!root) throw badRequest('A REPORT needs a body.');
  const resource = await resourceAt(request);
  const name = reportsOf(resource).find((each) => each === davNameOf(root));
  if (!name) throw unsupported();
  request.context.record.operation = name.slice(name.indexOf(':') + 1);
  await checkIfHeader(request);
  return REPORTS[name](request, root, resource);
}
