import { imageTypeOf } from '../../../domain/photo.js';
import { Refusal } from '../../../domain/refusal.js';
import { operation } from './operation.js';

/** Returns the photo of a user of the tenant, at the size that it was stored in. */
export const getUserPhoto = operation('GetUserPhoto', async ({ request, directory }) => {
  const photo = request.TypeRequested === 'ProfileHeaderPhoto' ? undefined : await directory.photoOf(request.Email);
  if (!photo) throw new Refusal('not-found', 'The directory has no photo for that address.', { path: 'Email' });
  // The schema has no ContentType, so only a reply in Exchange's form shows it.
  return { HasChanged: true, PictureData: photo.toString('base64'), ContentType: imageTypeOf(photo) ?? 'image/jpeg' };
});
