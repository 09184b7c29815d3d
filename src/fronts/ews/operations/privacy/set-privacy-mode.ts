import { operation } from '../operation.js';

/** In privacy mode only members of the type user see anything. */
export const setPrivacyMode = operation('SetPrivacyMode', async ({ request, mailbox }) => {
  await mailbox.change(({ containers }) => containers.setPrivacyMode(request.Enabled));
});
