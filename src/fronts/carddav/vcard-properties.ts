import { type Detail, hasFields, type ResourceSummary, type VCardResource } from '../../domain/carddav/collection.js';
import { type AddressData, addressDataXml, needsPhotos } from '../../formats/dav/address-data.js';
import { VCARD_CONTENT_TYPE } from '../../formats/dav/media-types.js';
import type { Properties } from '../../formats/dav/multistatus.js';
import type { DavName } from '../../formats/dav/names.js';
import type { PropertySelection } from '../../formats/dav/property-selection.js';
import { vcardText } from '../../formats/dav/vcard-text.js';

type Reader<VCard = ResourceSummary> = (
  vcard: VCard,
  photo: Buffer | undefined,
  wanted: AddressData,
) => string | undefined;

const WHOLE_VCARDS: AddressData = { version: '3.0' };

const fromFields =
  (read: Reader<VCardResource>): Reader =>
  (vcard, photo, wanted) =>
    hasFields(vcard) ? read(vcard, photo, wanted) : undefined;

const READERS = new Map<DavName, Reader>([
  ['d:getetag', ({ etag }) => `"${etag}"`],
  ['d:getcontenttype', () => VCARD_CONTENT_TYPE],
  [
    'd:getcontentlength',
    fromFields((vcard, photo, { isForApple }) => String(Buffer.byteLength(vcardText(vcard, photo, '3.0', isForApple)))),
  ],
  [
    'd:getlastmodified',
    ({ modifiedAt }) => (modifiedAt === undefined ? undefined : new Date(modifiedAt).toUTCString()),
  ],
  ['card:address-data', fromFields(addressDataXml)],
]);

/** `address-data` is no property, although it is asked for like one. */
const LISTED = [...READERS.keys()].filter((name) => name !== 'card:address-data');

/** The selected properties that differ between the vCards of a book. */
export class VCardProperties {
  readonly detail: Detail;
  /** The selection of the properties that all the vCards share. */
  readonly rest: PropertySelection;
  private readonly names: readonly DavName[];
  private readonly addressData: AddressData;

  constructor(
    private readonly selection: PropertySelection,
    isForApple: boolean,
  ) {
    const { kind, names, addressData = WHOLE_VCARDS } = selection;
    this.addressData = { ...addressData, isForApple };
    this.names = [...new Set([...(kind === 'prop' ? [] : LISTED), ...names.filter((name) => READERS.has(name))])];
    this.rest = { kind, names: names.filter((name) => !READERS.has(name)) };
    if (this.names.includes('d:getcontentlength')) this.detail = 'photo';
    else if (names.includes('card:address-data')) this.detail = needsPhotos(addressData) ? 'photo' : 'fields';
    else this.detail = 'summary';
  }

  /** `shared` has the values of `rest`. */
  of(vcard: ResourceSummary, photo: Buffer | undefined, shared: Properties): Properties {
    let { found, missing } = shared;
    for (const name of this.names) {
      const value = READERS.get(name)?.(vcard, photo, this.addressData);
      if (value !== undefined)
        found += this.selection.kind === 'propname' ? `<${name}/>` : `<${name}>${value}</${name}>`;
      else if (this.selection.names.includes(name)) missing += `<${name}/>`;
    }
    return { found, missing };
  }
}
