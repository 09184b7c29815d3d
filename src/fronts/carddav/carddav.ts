import { CallAborted } from '../../core/calls/call-request.js';
import type { Core } from '../../core/core.js';
import { endpointAt } from '../../formats/contract/endpoint.js';
import { MAX_PHOTO_LINE_BYTES } from '../../formats/dav/uploaded-vcard.js';
import type { Reply } from '../../formats/soap/reply.js';
import { siteOf } from '../http/addressing.js';
import { boundedReply } from '../http/bounded-reply.js';
import { basicCredentials } from '../http/credentials.js';
import type { Handler, HttpContext, HttpFront } from '../http/front.js';
import { HttpCallRequest } from '../http/http-call.js';
import { LargeBody } from '../http/large-body.js';
import { readBody } from '../http/request-body.js';
import { methodNotAllowed } from './allowed-methods.js';
import { type CardDavOptions, DavRequest, emptyReply, type FrontSettings } from './dav-request.js';
import { errorReply, withConflictingHref } from './errors.js';
import { acl } from './methods/acl.js';
import { copy, move } from './methods/copy-move.js';
import { remove } from './methods/delete.js';
import { get } from './methods/get.js';
import { mkcol } from './methods/mkcol.js';
import { options } from './methods/options.js';
import { propfind } from './methods/propfind.js';
import { proppatch } from './methods/proppatch.js';
import { put } from './methods/put.js';
import { report } from './methods/report.js';
import { ROOT_PATH } from './paths.js';
import { checkIsOwn } from './resources.js';

type Method = (request: DavRequest) => Promise<Reply>;

const METHODS = new Map<string, Method>(
  Object.entries({
    OPTIONS: options,
    GET: get,
    HEAD: get,
    PUT: put,
    DELETE: remove,
    COPY: copy,
    MOVE: move,
    MKCOL: mkcol,
    PROPFIND: propfind,
    PROPPATCH: proppatch,
    REPORT: report,
    ACL: acl,
  }),
);

const WELL_KNOWN_PATH = '/.well-known/carddav';
const COMPLIANCE = '1, 3, access-control, addressbook, extended-mkcol';
/** How much of a request the call history may keep. */
const MAX_KEPT_BYTES = 2 ** 17;

async function dispatch(request: DavRequest, method: Method | undefined): Promise<Reply> {
  checkIsOwn(request, request.target);
  if (!method) throw methodNotAllowed(request, 'CardDAV has no such method.');
  return method(request).catch((error: unknown) => {
    throw withConflictingHref(error, request.hrefs);
  });
}

/** Origin is not checked: no page can send a method that changes anything without a preflight, which we never pass. */
async function answer(core: Core, context: HttpContext, settings: FrontSettings): Promise<Reply> {
  const { request, response, record } = context;
  const method = METHODS.get(request.method ?? '');
  record.protocol = 'CardDAV';
  record.operation = method && request.method;
  response.setHeader('DAV', COMPLIANCE);
  const credentials = (context.credentials = await basicCredentials(request));
  const rule = { extraBytes: MAX_PHOTO_LINE_BYTES };
  const extension = method === put ? new LargeBody(core, context, credentials, rule, settings) : undefined;
  const body = await readBody(request, response, settings.maxRequestBytes, extension);
  const logFailure = (error: unknown): void => void core.refusalFor(error, record);
  try {
    return await core.call(new HttpCallRequest({ record, credentials, response, body }), (call) => {
      record.mailbox = call.owner.address;
      if (settings.keepBodies) record.keptRequest = body.toString('utf8', 0, MAX_KEPT_BYTES);
      return boundedReply(call.caller.id, response, (allocation) =>
        dispatch(new DavRequest(call, context, body, settings, allocation, logFailure), method),
      );
    });
  } catch (error) {
    // A reply that ended in good order would be taken for the whole book.
    throw response.headersSent ? new CallAborted() : error;
  }
}

export function cardDavFront(core: Core, given: CardDavOptions): HttpFront {
  const site = given.publicUrl === undefined ? '' : siteOf(endpointAt(given.publicUrl));
  const settings = { ...given, prefix: site && new URL(site).pathname.replace(/\/$/, '') };
  const serve: Handler = (context) => answer(core, context, settings);
  const redirect: Handler = () => emptyReply(301, { Location: `${site}${ROOT_PATH}/` });
  return {
    prefix: ROOT_PATH,
    hint: `CardDAV is at ${ROOT_PATH}/.`,
    // Its own replies offer Basic alone, since many clients fail at any other scheme.
    challenges: false,
    errorReply: (refusal, request) => errorReply(refusal, request, settings.prefix),
    routes: [],
    handlerFor(path, method) {
      if (path === WELL_KNOWN_PATH) return redirect;
      const isDiscovery = path === '' && (method === 'PROPFIND' || method === 'OPTIONS');
      return isDiscovery || `${path}/`.startsWith(`${ROOT_PATH}/`) ? serve : undefined;
    },
  };
}
