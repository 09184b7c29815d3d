import { type ContactFields, emailsOf, IM_FIELDS, valuesOf } from '../book/contact-fields.js';
import { encodeLine, keptLinesOf } from '../book/vcard-lines.js';
import type { Contact } from '../list/model.js';
import { imKeyOf, listKeyOf } from '../transfer/contact-keys.js';

/**
 * The IM list takes a contact's first IM address, so a new line for another chat service would replace the address that
 * is listed. If the vCard still has that address, it becomes the first IM address. Undefined if there is no room for it.
 */
export function withListedAddress(contactFields: ContactFields, { key, address }: Contact): ContactFields | undefined {
  const { ImAddress1, ImAddress2, ImAddress3 } = contactFields;
  const isListedOne = (text: string | undefined): boolean => imKeyOf(text) === key;
  const [emails, imAddresses] = [emailsOf(contactFields), IM_FIELDS.flatMap((field) => valuesOf(contactFields, field))];
  if (listKeyOf(contactFields) === key || ![...emails, ...imAddresses].some(isListedOne)) return contactFields;
  if (ImAddress1 === undefined) return { ...contactFields, ImAddress1: address };
  if (imAddresses.some(isListedOne) || (ImAddress2 && ImAddress3)) return undefined;
  const free = ImAddress2 ? 'ImAddress3' : 'ImAddress2';
  const VCardLines = keptLinesOf(contactFields).map(({ tag, text }) =>
    encodeLine({ tag: tag.replace(/^ImAddress1=/, `${free}=`), text }),
  );
  return { ...contactFields, ImAddress1: address, [free]: ImAddress1, ...(VCardLines.length > 0 && { VCardLines }) };
}
