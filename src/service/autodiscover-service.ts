import type { Logger } from 'pino';
import type { Find } from '../autodiscover/found.js';
import { PLAIN_CODES, plainAnswer, plainError } from '../autodiscover/plain.js';
import { userSettingsAnswer } from '../autodiscover/user-settings.js';
import { validateAutodiscoverRequest } from '../autodiscover/validation.js';
import type { AutodiscoverForm } from '../contract/autodiscover.js';
import { type Envelope, parseEnvelope } from '../soap/envelope.js';
import { CONTENT_TYPES, faultReply, type Reply, versionOfContentType } from '../soap/reply.js';
import { contentTypeParameter } from '../soap/transport-headers.js';
import { decodeXml } from '../xml/decode.js';
import { loadXmlParser } from '../xml/libxml2.js';
import type { Calls } from './calls.js';
import { publicFault } from './failure.js';
import type { Received } from './received.js';

const xmlReply = (xml: string, contentType = CONTENT_TYPES['1.1']): Reply => ({
  status: 200,
  contentType,
  body: Buffer.from(`<?xml version="1.0" encoding="utf-8"?>${xml}`),
});

/** Tells a caller where the endpoint is, for any user of their tenant. */
export class AutodiscoverService {
  constructor(
    private readonly calls: Calls,
    private readonly log: Logger,
    private readonly options: { readonly maxDepth: number; readonly strict: boolean },
  ) {}

  /** Credentials come first here, because clients probe with an empty request and expect a 401. */
  async answer(
    form: AutodiscoverForm,
    { body, headers, credentials, record }: Received,
    endpoint: string,
  ): Promise<Reply> {
    record.operation = 'Autodiscover';
    const call = await this.calls.admit(credentials, record);
    const find: Find = async (address) => {
      const account = await this.calls.store.accounts.findInTenant(call.caller.tenantId, address);
      if (!account) record.responseCode = 'ErrorNonExistentMailbox';
      return account && { address: account.address, name: account.name ?? account.address, endpoint };
    };
    let envelope: Envelope | undefined;
    try {
      await loadXmlParser();
      envelope = parseEnvelope(decodeXml(body, contentTypeParameter(headers, 'charset')), this.options.maxDepth);
      const request = validateAutodiscoverRequest(envelope, form, this.options.strict);
      const reply =
        form === 'plain'
          ? xmlReply(await plainAnswer(request, find))
          : xmlReply(await userSettingsAnswer(request, envelope.version, find), CONTENT_TYPES[envelope.version]);
      record.responseCode ??= 'NoError';
      return reply;
    } catch (error) {
      const fault = publicFault(error, record, this.log);
      const plainCode = form === 'plain' && PLAIN_CODES[fault.code];
      if (plainCode) return xmlReply(plainError(plainCode, (error as Error).message));
      return faultReply(envelope?.version ?? versionOfContentType(headers['content-type']), fault);
    } finally {
      call.leave();
      envelope?.document.dispose();
    }
  }
}
