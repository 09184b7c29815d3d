import type { Resource } from './resources.js';

const EVERYWHERE = [
  'd:expand-property',
  'd:acl-principal-prop-set',
  'd:principal-match',
  'd:principal-property-search',
  'd:principal-search-property-set',
] as const;
const OF_VCARDS = ['card:addressbook-multiget', 'card:addressbook-query'] as const;

export type ReportName = (typeof EVERYWHERE | typeof OF_VCARDS)[number] | 'd:sync-collection';

export function reportsOf(resource: Resource): ReportName[] {
  if (!('collection' in resource)) return [...EVERYWHERE];
  const canSync = resource.kind === 'collection' && resource.collection.kind !== 'gateway';
  return [...OF_VCARDS, ...(canSync ? (['d:sync-collection'] as const) : []), ...EVERYWHERE];
}
