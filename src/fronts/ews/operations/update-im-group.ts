import { Refusal } from '../../../domain/refusal.js';
import { kindIn } from '../../../formats/roaming/extensions.js';
import { operation } from './operation.js';
import { groupId } from './requests/ids.js';

/** Sets or clears a group's external URI. */
export const updateImGroup = operation('UpdateImGroup', async ({ request, mailbox }) => {
  const { GroupId, ExternalUri } = request;
  const id = groupId(mailbox, GroupId);
  if (kindIn(ExternalUri)) {
    throw new Refusal(
      'invalid',
      'That external URI would make the group Favorites or a distribution group to its readers.',
      { path: 'ExternalUri' },
    );
  }
  await mailbox.change((list) => list.setExternalUri(id, ExternalUri.trim() ? ExternalUri : null));
}).withPaths({ group: 'GroupId', externalUri: 'ExternalUri' });
