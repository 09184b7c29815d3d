import type { Find } from '../autodiscover/found.js';
import { plainAnswer, plainError } from '../autodiscover/plain.js';
import { userSettingsAnswer } from '../autodiscover/user-settings.js';
import { type AutodiscoverForm, autodiscoverValidator } from '../contract/autodiscover.js';
import { Fault } from '../contract/fault.js';
import { parseEnvelope } from '../soap/envelope.js';
import { CONTENT_TYPES, type Reply } from '../soap/reply.js';
import { contentTypeParameter } from '../soap/transport-headers.js';
import { decodeXml } from '../xml/decode.js';
import { loadXmlParser } from '../xml/libxml2.js';
import { OverLimit, XmlProblem } from '../xml/problem.js';
import type { Calls } from './calls.js';
import type { SoapRequest } from './soap-service.js';

const xmlReply = (xml: string, contentType = CONTENT_TYPES['1.1']): Reply => ({
  status: 200,
  contentType,
  body: Buffer.from(`<?xml version="1.0" encoding="utf-8"?>${xml}`),
});

/** Tells a caller where the endpoint is, for any user of their tenant. */
export class AutodiscoverService {
  constructor(
    private readonly calls: Calls,
    private readonly maxDepth: number,
  ) {}

  /** Credentials come first here, because clients probe with an empty request and expect a 401. */
  async answer(form: AutodiscoverForm, request: SoapRequest, endpoint: string): Promise<Reply> {
    request.record.operation = 'Autodiscover';
    const call = await this.calls.admit(request.credentials, request.record);
    const find: Find = async (address) => {
      const account = await this.calls.store.accounts.findInTenant(call.caller.tenantId, address);
      return account && { address: account.address, name: account.name ?? account.address, endpoint };
    };
    try {
      return await this.answerAdmitted(form, request, find);
    } catch (error) {
      if (form === 'plain' && error instanceof XmlProblem && !(error instanceof OverLimit))
        return xmlReply(plainError(600, error.message));
      throw error;
    } finally {
      call.leave();
    }
  }

  private async answerAdmitted(form: AutodiscoverForm, { body, headers }: SoapRequest, find: Find): Promise<Reply> {
    await loadXmlParser();
    const { document, version, content } = parseEnvelope(
      decodeXml(body, contentTypeParameter(headers, 'charset')),
      this.maxDepth,
    );
    try {
      if (form === 'plain') {
        document.validate(document.root, autodiscoverValidator(form));
        return xmlReply(await plainAnswer(document.root, find));
      }
      if (!content) throw document.problemAt(document.root, 'It is no SOAP envelope with an operation in its Body.');
      if (content.name !== 'GetUserSettingsRequestMessage')
        throw new Fault('ErrorInvalidOperation', 'Of Autodiscover, only GetUserSettings is served.');
      document.validate(content, autodiscoverValidator(form));
      return xmlReply(await userSettingsAnswer(content, version, find), CONTENT_TYPES[version]);
    } finally {
      document.dispose();
    }
  }
}
