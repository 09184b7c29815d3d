import { PHONE_SIP_ADDRESS_FIELD, TEL_URI_FIELD } from '../../domain/book/items.js';
import { imKeyOf } from '../../domain/transfer/contact-keys.js';
import type { PortableList } from '../../domain/transfer/portable-list.js';
import type { ListVersionType, Responses } from '../../formats/contract/types.generated.js';
import { roamingDocument } from '../../formats/roaming/document.js';
import { splitExtension } from '../../formats/roaming/extensions.js';
import { portableList } from '../../formats/roaming/to-portable.js';
import { attributeOf, childNamed, childrenNamed, type XmlElement } from '../../xml/element.js';
import { NS } from '../../xml/namespaces.js';
import { XmlProblem } from '../../xml/problem.js';
import { parseFragment, type StreamedElement } from '../../xml/stream.js';
import { ContactStoreError } from '../errors.js';
import { replyXmlOf } from '../reply-xml.js';
import type { RemoteContact } from './remote-list.js';
import { type PathRules, type SourceValue, textOf, valuesIn, withoutChildren } from './source-values.js';

/** A whole list from the change feed, which has fields that Exchange's operations lack. */
export interface Feed {
  readonly version: ListVersionType;
  readonly list: PortableList;
  /** By the key of the address. */
  readonly contactValues: ReadonlyMap<string | undefined, readonly SourceValue[]>;
  /** By name. */
  readonly groupValues: ReadonlyMap<string | undefined, readonly SourceValue[]>;
  /** What the list holds besides groups and contacts. */
  readonly unknownValues: readonly SourceValue[];
}

const rules = (fields: PathRules['fields'], ...ignored: string[]): PathRules => ({
  fields,
  ignored: new Set(ignored),
  unset: new Map(),
});

const LIST_PATHS = rules(new Map(), '@deltaNum', '@ucsMode');
const GROUP_PATHS = rules(
  new Map([
    ['@name', 'DisplayName'],
    ['@externalURI', 'externalUri'],
  ]),
  '@id',
);
// A contact's groups and Tagged flag are ignored here, since they are verified from the reply to GetImItemList.
const CONTACT_PATHS = rules(
  new Map([
    ['@uri', 'address'],
    ['@name', 'DisplayName'],
    ['@subscribed', 'subscribed'],
    ['@externalURI', 'externalUri'],
    ['@phoneNumber', 'phoneNumber'],
    ['@phoneSipAddress', PHONE_SIP_ADDRESS_FIELD],
  ]),
  '@groups',
);

export async function feedIn(result: Responses['GetImListChanges']): Promise<Feed> {
  const { contactList, Version = 0, Stamp } = result;
  const xml = childNamed(replyXmlOf(result), NS.r, 'contactList');
  const [element] = contactList
    ? parseFragment((await roamingDocument(contactList)).replace(/^<\?xml.*/, '')).children
    : [];
  if (!element || !xml) throw new ContactStoreError('The change feed sent no list.');
  const [groups, contacts] = [childrenNamed(xml, NS.r, 'group'), childrenNamed(xml, NS.r, 'contact')];
  return {
    version: { Version, Stamp },
    list: { ...portableList(withoutLines(element)), migrationState: undefined },
    contactValues: new Map(contacts.map((contact) => [imKeyOf(attributeOf(contact, 'uri')), contactValues(contact)])),
    groupValues: new Map(groups.map((group) => [attributeOf(group, 'name'), valuesIn(group, GROUP_PATHS)])),
    unknownValues: valuesIn(withoutChildren(xml, [...groups, ...contacts]), LIST_PATHS),
  };
}

/** What the feed has of a contact that a persona shows. */
export function feedValuesOf(feed: Feed, { values }: RemoteContact): readonly SourceValue[] | undefined {
  return feed.contactValues.get(imKeyOf(textOf(values, 'ImAddress1') ?? textOf(values, TEL_URI_FIELD)));
}

function contactValues(contact: XmlElement): SourceValue[] {
  const element = childNamed(contact, NS.r, 'contactExtension');
  try {
    const text = element && splitExtension(element).extension;
    const values = valuesIn(withoutChildren(contact, [element]), CONTACT_PATHS);
    return text ? [...values, { path: 'contactExtension', text, field: 'extension' }] : values;
  } catch (error) {
    if (!(error instanceof XmlProblem)) throw error;
    return valuesIn(contact, CONTACT_PATHS);
  }
}

/** Drops line numbers, which would refer to a document that the reader of the report never sees. */
function withoutLines(element: StreamedElement): StreamedElement {
  return { ...element, children: element.children.map((child) => ({ ...child, line: 0 })) };
}
