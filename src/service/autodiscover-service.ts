import type { Logger } from 'pino';
import type { Find } from '../autodiscover/found.js';
import { plainAnswer, plainError } from '../autodiscover/plain.js';
import { userSettingsAnswer } from '../autodiscover/user-settings.js';
import { AUTODISCOVER_NS as NS, type AutodiscoverForm, autodiscoverValidator } from '../contract/autodiscover.js';
import { Fault } from '../contract/fault.js';
import { type Envelope, parseEnvelope } from '../soap/envelope.js';
import { CONTENT_TYPES, faultReply, type Reply, versionOfContentType } from '../soap/reply.js';
import { contentTypeParameter } from '../soap/transport-headers.js';
import { ignoreHeader } from '../soap/validation.js';
import { decodeXml } from '../xml/decode.js';
import { loadXmlParser } from '../xml/libxml2.js';
import type { Calls } from './calls.js';
import { publicFault } from './failure.js';
import type { SoapRequest } from './soap-service.js';

const xmlReply = (xml: string, contentType = CONTENT_TYPES['1.1']): Reply => ({
  status: 200,
  contentType,
  body: Buffer.from(`<?xml version="1.0" encoding="utf-8"?>${xml}`),
});

const ANSWERS: Record<AutodiscoverForm, (envelope: Envelope, find: Find) => Promise<Reply>> = {
  async plain({ document }, find) {
    document.validate(document.root, autodiscoverValidator('plain'));
    return xmlReply(await plainAnswer(document.root, find));
  },
  async soap(envelope, find) {
    const { document, version, headers, content } = envelope;
    for (const header of headers)
      if (![NS.addressing, NS.soap].includes(header.namespace)) ignoreHeader(envelope, header);
    if (!content) throw document.problemAt(document.root, 'It is no SOAP envelope with an operation in its Body.');
    if (content.name !== 'GetUserSettingsRequestMessage')
      throw new Fault('ErrorInvalidOperation', 'Of Autodiscover, only GetUserSettings is served.');
    document.validate(content, autodiscoverValidator('soap'));
    return xmlReply(await userSettingsAnswer(content, version, find), CONTENT_TYPES[version]);
  },
};

/** Tells a caller where the endpoint is, for any user of their tenant. */
export class AutodiscoverService {
  constructor(
    private readonly calls: Calls,
    private readonly log: Logger,
    private readonly maxDepth: number,
  ) {}

  /** Credentials come first here, because clients probe with an empty request and expect a 401. */
  async answer(
    form: AutodiscoverForm,
    { body, headers, credentials, record }: SoapRequest,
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
      envelope = parseEnvelope(decodeXml(body, contentTypeParameter(headers, 'charset')), this.maxDepth);
      const reply = await ANSWERS[form](envelope, find);
      record.responseCode ??= 'NoError';
      return reply;
    } catch (error) {
      const fault = publicFault(error, record, this.log);
      if (form === 'plain' && fault.code === 'ErrorSchemaValidation')
        return xmlReply(plainError(600, (error as Error).message));
      return faultReply(envelope?.version ?? versionOfContentType(headers['content-type']), fault);
    } finally {
      call.leave();
      envelope?.document.dispose();
    }
  }
}
