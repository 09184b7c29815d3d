import type { Contact, Group } from '../../domain/list/model.js';
import { Refusal } from '../../domain/refusal.js';
import { parseXml } from '../../xml/document.js';
import { attributeOf, type XmlElement } from '../../xml/element.js';
import { escapeXml } from '../../xml/escape.js';
import { NS } from '../../xml/namespaces.js';
import { XmlProblem } from '../../xml/problem.js';
import { contentXml } from '../../xml/serialize.js';
import { parseFragment } from '../../xml/stream.js';

// Lync keeps a contact's tag in its extension, and a group's kind in its external URI. We keep both apart.

const TAGGED_CONTACT_XML = '<contactSettings tag="true"/>';
const PINNED_GROUP_XML = '<groupExtension groupType="pinnedGroup"/>';

function withSettings(
  extension: XmlElement,
  inheritedNamespaces: readonly string[],
  change: (settings: XmlElement) => XmlElement[],
): string | undefined {
  const settings = extension.children.find(
    ({ name, namespace }) => name === 'contactSettings' && (!namespace || inheritedNamespaces.includes(namespace)),
  );
  return (
    settings &&
    contentXml(
      { ...extension, children: extension.children.flatMap((child) => (child === settings ? change(child) : [child])) },
      inheritedNamespaces,
    )
  );
}

/** Takes the tag out of a contactExtension element. Throws an XmlProblem for one that could not be handed on. */
export function splitExtension(element: XmlElement): { tagged: boolean; extension: string | null } {
  const inheritedNamespaces = [NS.r, element.namespace];
  let tagged = false;
  const rest = withSettings(element, inheritedNamespaces, (settings) => {
    tagged = /^(true|1)$/i.test(attributeOf(settings, 'tag')?.trim() ?? '');
    const attributes = settings.attributes.filter(({ name, namespace }) => name !== 'tag' || namespace);
    return attributes.length + settings.children.length > 0 || settings.text.trim()
      ? [{ ...settings, attributes }]
      : [];
  });
  const isBlank = (xml: string): boolean => /^(\s|&#(9|10|13);)*$/.test(xml);
  // White space around elements is the layout of a file, and no part of the extension.
  const extension = (rest ?? contentXml(element, inheritedNamespaces)).replace(
    /(?<=^|>)(?:\s|&#(?:9|10|13);)+(?=<|$)/g,
    (gap) => (gap.includes('&#10;') ? '' : gap),
  );
  // The streaming parser accepts some invalid namespaces that would make a client reject the whole list, so parse it
  // strictly.
  if (extension !== '') parseXml(`<extension>${extension}</extension>`);
  return { tagged, extension: isBlank(extension) ? null : extension };
}

export function parseExtension(xml: string): ReturnType<typeof splitExtension> {
  try {
    return splitExtension(parseFragment(xml));
  } catch (error) {
    throw error instanceof XmlProblem
      ? new Refusal('invalid', `The contact extension cannot be read. ${error.reason}`)
      : error;
  }
}

export function extensionWithTag({ extension, tagged }: Pick<Contact, 'extension' | 'tagged'>): string | undefined {
  if (!tagged) return extension ?? undefined;
  const tag = { namespace: '', prefix: '', name: 'tag', value: 'true' };
  const merged = extension?.includes('contactSettings')
    ? withSettings(parseFragment(extension), [], (settings) => [
        { ...settings, attributes: [...settings.attributes, tag] },
      ])
    : undefined;
  return merged ?? (extension ?? '') + TAGGED_CONTACT_XML;
}

export function externalUriOf({
  kind,
  smtpAddress,
  externalUri,
}: Pick<Group, 'kind' | 'smtpAddress' | 'externalUri'>): string | undefined {
  if (externalUri !== null) return externalUri;
  if (smtpAddress !== null)
    return `<groupExtension groupType="dg"><email>${escapeXml(smtpAddress)}</email></groupExtension>`;
  return kind === 'favorites' ? PINNED_GROUP_XML : undefined;
}

/** What an external URI says that its group is, if anything. */
export function kindIn(externalUri: string): { builtIn?: 'favorites'; smtpAddress?: string } | undefined {
  if (!externalUri.includes('groupExtension')) return undefined;
  try {
    const extension = parseFragment(externalUri).children.find(({ name }) => name === 'groupExtension');
    const type = attributeOf(extension, 'groupType')?.toLowerCase();
    if (type === 'pinnedgroup') return { builtIn: 'favorites' };
    return type === 'dg'
      ? { smtpAddress: extension?.children.find(({ name }) => name === 'email')?.text.trim() ?? '' }
      : undefined;
  } catch (error) {
    if (error instanceof XmlProblem) return undefined;
    throw error;
  }
}
