import type { Core } from '../../core/core.js';
import { AUTODISCOVER_PATHS, type AutodiscoverForm } from '../../formats/contract/autodiscover.js';
import { ENDPOINT_PATH } from '../../formats/contract/endpoint.js';
import { API_PATH, JSON_HINT, JSON_OPERATIONS } from '../../formats/json/endpoint.js';
import { liftPhotosFromJson } from '../../formats/json/photo-request.js';
import { liftPhotosFromXml } from '../../formats/soap/photo-envelope.js';
import { faultReply, versionOfContentType } from '../../formats/soap/reply.js';
import { endpointFor, siteFor } from '../http/addressing.js';
import type { Handler, HttpContext, HttpFront, Route } from '../http/front.js';
import type { HttpCall } from '../http/http-call.js';
import { jsonErrorReply } from '../http/json-reply.js';
import type { LargeBodyRule } from '../http/large-body.js';
import { receiveCall, type ReceiveOptions } from '../http/receive-call.js';
import { AutodiscoverService } from './autodiscover/autodiscover-service.js';
import { contractRoutes, serveWsdl } from './contract-routes.js';
import type { Hooks } from './hooks.js';
import { JsonService } from './json/json-service.js';
import { jsonPhotoRule, soapPhotoRule, withPhotosLifted } from './photo-requests.js';
import { Pipeline } from './pipeline.js';
import { ReplyCache } from './reply-cache.js';
import { type ServiceOptions, SoapService } from './soap/soap-service.js';

export interface EwsOptions extends ReceiveOptions, ServiceOptions {
  readonly strict: boolean;
  readonly replyCacheBytes: number;
}

/** Exchange's operations in SOAP and in JSON, and Autodiscover. The contract is loaded on first use. */
export class Ews {
  private readonly cache: ReplyCache;
  private readonly autodiscover: AutodiscoverService;
  private soap: Promise<SoapService> | undefined;
  private json: Promise<JsonService> | undefined;

  constructor(
    private readonly core: Core,
    private readonly options: EwsOptions,
    private readonly hooks: Hooks,
  ) {
    this.cache = new ReplyCache(options.replyCacheBytes);
    this.autodiscover = new AutodiscoverService(core, options);
  }

  soapService(): Promise<SoapService> {
    const { core, options, cache, hooks } = this;
    return (this.soap ??= Pipeline.load(options.strict, cache, hooks).then(
      (pipeline) => new SoapService(core, pipeline, options),
    ));
  }

  /** The JSON API is never strict: that mode is for testing clients of Exchange, which has no JSON. */
  jsonService(): Promise<JsonService> {
    const { core, options, cache, hooks } = this;
    return (this.json ??= Pipeline.load(false, cache, hooks).then(
      (pipeline) => new JsonService(core, pipeline, options),
    ));
  }

  soapFront(): HttpFront {
    const POST: Handler = async (context) => {
      const { maxDepth, maxRequestBytes } = this.options;
      const received = await this.receive(context, 'SOAP', soapPhotoRule(context, maxDepth));
      const call = await withPhotosLifted(received, maxRequestBytes, liftPhotosFromXml);
      return (await this.soapService()).answer(call);
    };
    return {
      prefix: '',
      hint: `The service is at ${ENDPOINT_PATH}, and its WSDL at /EWS/Services.wsdl.`,
      challenges: true,
      errorReply: (refusal, { headers }) => faultReply(versionOfContentType(headers['content-type']), refusal),
      routes: [
        [ENDPOINT_PATH.toLowerCase(), { POST, GET: serveWsdl(this.options) }],
        [AUTODISCOVER_PATHS.plain, { POST: this.discover('plain'), GET: this.discover('plain') }],
        [AUTODISCOVER_PATHS.soap, { POST: this.discover('soap') }],
        ...contractRoutes(this.options),
      ],
    };
  }

  jsonFront(): HttpFront {
    const describe: Handler = async ({ request }) =>
      (await this.jsonService()).describe(siteFor(request, this.options));
    const operations = JSON_OPERATIONS.map((name): Route => {
      const POST: Handler = async (context) => {
        const received = await this.receive(context, 'JSON', jsonPhotoRule(name));
        const call = await withPhotosLifted(received, this.options.maxRequestBytes, liftPhotosFromJson);
        return (await this.jsonService()).answer(name, call);
      };
      return [`${API_PATH}/${name.toLowerCase()}`, { POST }];
    });
    return {
      prefix: '/api',
      hint: JSON_HINT,
      challenges: true,
      errorReply: jsonErrorReply,
      routes: [[`${API_PATH}/openapi.json`, { GET: describe }], ...operations],
    };
  }

  private discover(form: AutodiscoverForm): Handler {
    return async (context) => {
      // ews-javascript-api looks for this before it tries the SOAP form, the only one that it has.
      context.response.setHeader('X-SOAP-Enabled', 'True');
      const call = await this.receive(context, 'Autodiscover');
      return this.autodiscover.answer(form, call, endpointFor(context.request, this.options));
    };
  }

  private receive(context: HttpContext, protocol: string, largeBodies?: LargeBodyRule): Promise<HttpCall> {
    this.hooks.onCall?.(context.record);
    return receiveCall(this.core, context, protocol, this.options, largeBodies);
  }
}
