import { type LiftedPhotos, MAX_PHOTO_TEXT_BYTES, PHOTO_OPERATIONS } from '../../formats/soap/lifted-photos.js';
import { parseEnvelope } from '../../formats/soap/envelope.js';
import { headerOfPhotoRequest } from '../../formats/soap/photo-envelope.js';
import { contentTypeParameter } from '../../formats/soap/transport-headers.js';
import { decodeXml } from '../../xml/decode.js';
import { loadXmlParser } from '../../xml/libxml2.js';
import type { HttpContext } from '../http/front.js';
import type { HttpCall } from '../http/http-call.js';
import type { LargeBodyRule } from '../http/large-body.js';
import { readInTurn } from '../http/large-requests.js';
import { soapCredentials } from './soap/headers.js';

// Which requests may pass the size limit for the sake of their photos, and how they are made small enough to parse.

/** A call whose `body` has placeholders for its `photos`, if it was over the limit. */
export type EwsCall = HttpCall & { readonly photos?: LiftedPhotos };

export function soapPhotoRule({ request, record }: HttpContext, maxDepth: number): LargeBodyRule {
  return {
    extraBytes: MAX_PHOTO_TEXT_BYTES,
    credentialsIn: (head) =>
      readInTurn(record.source, head.length, async () => {
        const header = await headerOfPhotoRequest(head);
        if (!header) return undefined;
        await loadXmlParser();
        const text = decodeXml(header, contentTypeParameter(request.headers, 'charset'));
        const { document, headers } = parseEnvelope(text, maxDepth);
        document.dispose();
        return soapCredentials(headers);
      }),
  };
}

export function jsonPhotoRule(operation: string): LargeBodyRule | undefined {
  return PHOTO_OPERATIONS.includes(operation) ? { extraBytes: MAX_PHOTO_TEXT_BYTES } : undefined;
}

export async function withPhotosLifted(
  call: HttpCall,
  maxBytes: number,
  lift: (body: Buffer, maxBytes: number) => Promise<LiftedPhotos>,
): Promise<EwsCall> {
  const { body, record } = call;
  if (body.length <= maxBytes) return call;
  const photos = await readInTurn(record.caller ?? record.source, body.length, () => lift(body, maxBytes));
  return { ...call, body: photos.body, photos };
}
