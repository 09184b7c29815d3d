import { parseExtension } from '../../../formats/roaming/extensions.js';
import { operation } from './operation.js';
import { readAt } from './requests/field-paths.js';
import { contactId } from './requests/ids.js';

/** Changes the fields of a contact that are given, and clears those that are empty. */
export const updateImContact = operation('UpdateImContact', async ({ request, mailbox }) => {
  const { ContactId, ImAddress = '', DisplayName, Subscribed, ExternalUri, ContactExtension } = request;
  const id = ContactId && contactId(mailbox, ContactId);
  const details = {
    ...(DisplayName !== undefined && { name: DisplayName.trim() ? DisplayName : null }),
    ...(Subscribed !== undefined && { subscribed: Subscribed }),
    ...(ExternalUri !== undefined && { externalUri: ExternalUri.trim() ? ExternalUri : null }),
    ...(ContactExtension !== undefined && readAt('ContactExtension', () => parseExtension(ContactExtension))),
  };
  await mailbox.change(async (list) => list.updateContact(id ?? (await list.idOf(ImAddress)), details));
}).withPaths({
  contact: 'ContactId',
  address: 'ImAddress',
  name: 'DisplayName',
  externalUri: 'ExternalUri',
  extension: 'ContactExtension',
});
