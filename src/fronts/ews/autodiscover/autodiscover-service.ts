import type { Core } from '../../../core/core.js';
import type { AutodiscoverForm } from '../../../formats/contract/autodiscover.js';
import { validateAutodiscoverRequest } from '../../../formats/soap/autodiscover-validation.js';
import { type Envelope, parseEnvelope } from '../../../formats/soap/envelope.js';
import { xmlProblemAsRefusal } from '../../../formats/soap/fault.js';
import { CONTENT_TYPES, faultReply, type Reply, versionOfContentType } from '../../../formats/soap/reply.js';
import { contentTypeParameter } from '../../../formats/soap/transport-headers.js';
import { decodeXml } from '../../../xml/decode.js';
import { loadXmlParser } from '../../../xml/libxml2.js';
import { boundedReply } from '../../http/bounded-reply.js';
import { type HttpCall, HttpCallRequest } from '../../http/http-call.js';
import type { FindUser } from './discovered-user.js';
import { PLAIN_CODES, plainAnswer, plainError } from './plain.js';
import { userSettingsAnswer } from './user-settings.js';

const xmlReply = (xml: string, contentType = CONTENT_TYPES['1.1']): Reply => ({
  status: 200,
  contentType,
  body: Buffer.from(`<?xml version="1.0" encoding="utf-8"?>${xml}`),
});

/** Tells a caller where the endpoint is, for any user of their tenant. */
export class AutodiscoverService {
  constructor(
    private readonly core: Core,
    private readonly options: { readonly maxDepth: number; readonly strict: boolean },
  ) {}

  /** Credentials come first here, because clients probe with an empty request and expect a 401. */
  answer(form: AutodiscoverForm, received: HttpCall, endpoint: string): Promise<Reply> {
    const { record } = received;
    record.operation = 'Autodiscover';
    return this.core.call(new HttpCallRequest(received), ({ caller, directory }) => {
      const find: FindUser = async (address) => {
        const entry = await directory.entryAt(address);
        if (entry?.kind === 'user')
          return { address: entry.address, name: entry.contactFields.DisplayName ?? '', endpoint };
        record.responseCode = 'ErrorNonExistentMailbox';
        return undefined;
      };
      // The schema allows 100 users and each setting is given once, so a reply is far below the limit.
      return boundedReply(caller.id, received.response, () => this.reply(form, received, find));
    });
  }

  private async reply(form: AutodiscoverForm, { body, headers, record }: HttpCall, find: FindUser): Promise<Reply> {
    let envelope: Envelope | undefined;
    try {
      await loadXmlParser();
      envelope = parseEnvelope(decodeXml(body, contentTypeParameter(headers, 'charset')), this.options.maxDepth);
      const request = validateAutodiscoverRequest(envelope, form, this.options.strict);
      return form === 'plain'
        ? xmlReply(await plainAnswer(request, find))
        : xmlReply(await userSettingsAnswer(request, envelope.version, find), CONTENT_TYPES[envelope.version]);
    } catch (error) {
      const refusal = this.core.refusalFor(xmlProblemAsRefusal(error), record);
      const plainCode = form === 'plain' && PLAIN_CODES[refusal.code];
      if (plainCode) return xmlReply(plainError(plainCode, (error as Error).message));
      return faultReply(envelope?.version ?? versionOfContentType(headers['content-type']), refusal);
    } finally {
      envelope?.document.dispose();
    }
  }
}
