import type { XmlElement } from '../../xml/element.js';
import { type AddressData, parseAddressData } from './address-data.js';
import { badRequest } from './dav-refusal.js';
import { type DavName, davNameOf } from './names.js';
import { checkCount, childOf } from './request-xml.js';

/** Which properties a PROPFIND or a report asks for. With `allprop`, `names` are those that it includes besides. */
export interface PropertySelection {
  readonly kind: 'prop' | 'allprop' | 'propname';
  readonly names: readonly DavName[];
  readonly addressData?: AddressData;
}

export const MAX_PROPERTIES = 200;

/** Undefined if the element has none of `prop`, `allprop` and `propname`. */
export function selectionIn(parent: XmlElement): PropertySelection | undefined {
  const [kind, another] = (['prop', 'allprop', 'propname'] as const).filter((each) => childOf(parent, `d:${each}`));
  if (another) throw badRequest('Give only one of prop, allprop and propname.');
  if (!kind) return undefined;
  const list = kind === 'propname' ? undefined : childOf(parent, kind === 'prop' ? 'd:prop' : 'd:include');
  const names = [...new Set(list?.children.map(davNameOf))];
  checkCount(names.length, MAX_PROPERTIES, 'properties');
  const addressData = childOf(list, 'card:address-data');
  return { kind, names, addressData: addressData && parseAddressData(addressData) };
}

export const ALL_PROPERTIES: PropertySelection = { kind: 'allprop', names: [] };

export function parsePropfind(root: XmlElement | undefined): PropertySelection {
  if (!root) return ALL_PROPERTIES;
  const selection = davNameOf(root) === 'd:propfind' ? selectionIn(root) : undefined;
  if (!selection)
    throw badRequest('The body must be a propfind in the namespace DAV:, with prop, allprop or propname.');
  return selection;
}
