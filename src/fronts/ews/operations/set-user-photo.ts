import { mailboxKey } from '../../../domain/address.js';
import { Refusal } from '../../../domain/refusal.js';
import { operation } from './operation.js';
import { unsupported } from './requests/unsupported.js';

/** Sets or removes the photo of the mailbox that the call acts on. */
export const setUserPhoto = operation('SetUserPhoto', async ({ request, mailbox }) => {
  if (mailboxKey(request.Email) !== mailboxKey(mailbox.address)) {
    throw new Refusal(
      'denied',
      'Email is not the address of this mailbox. To act for another, use ExchangeImpersonation.',
      { path: 'Email' },
    );
  }
  if (request.TypeRequested === 'ProfileHeaderPhoto') throw unsupported('ProfileHeaderPhoto', 'TypeRequested');
  const content = request.Content.replace(/\s/g, '');
  if (/[^A-Za-z\d+/=]|=[^=]/.test(content)) throw new Refusal('invalid', 'Content is not base64.', { path: 'Content' });
  await mailbox.setPhoto(content === '' ? null : Buffer.from(content, 'base64'));
  return { HasChanged: true };
}).withPaths({ photo: 'Content' });
