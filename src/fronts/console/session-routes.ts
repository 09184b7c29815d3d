import { z } from 'zod';
import { SESSION_SECONDS } from '../../core/auth/browser-sessions.js';
import type { Reply } from '../../formats/soap/reply.js';
import type { Account } from '../../store/directory/accounts.js';
import { endpointFor } from '../http/addressing.js';
import type { HttpContext, Route } from '../http/front.js';
import { HttpCallRequest } from '../http/http-call.js';
import { jsonReply } from '../http/json-reply.js';
import { readBody } from '../http/request-body.js';
import type { Session } from './api.js';
import { COOKIE, cookieOf, type PageRequests, parseJsonAs } from './page-requests.js';

const SIGN_IN = z.strictObject({ user: z.string(), password: z.string() });

export function sessionRoutes(page: PageRequests): Route[] {
  const { core, options } = page;
  const { sessions } = core;

  function reply({ request }: HttpContext, account: Account | undefined, cookie?: string): Reply {
    const endpoint = endpointFor(request, options);
    const user = account ? { address: account.address, name: account.name, isAdmin: account.isAdmin } : null;
    const session: Session = { user, endpoint, keepsBodies: user !== null && options.keepBodies };
    if (cookie === undefined) return jsonReply(session);
    // The cookie has no Path, so a browser sends it only below /console/, under whatever prefix a proxy adds.
    const secure = (request.headers.origin ?? endpoint).startsWith('https:') ? '; Secure' : '';
    const attributes = `Max-Age=${cookie ? SESSION_SECONDS : 0}; HttpOnly; SameSite=Strict${secure}`;
    return jsonReply(session, 200, { 'Set-Cookie': `${COOKIE}=${cookie}; ${attributes}` });
  }

  async function end({ request }: HttpContext): Promise<void> {
    const cookie = cookieOf(request);
    if (cookie !== undefined) await sessions.end(cookie);
  }

  async function GET(context: HttpContext): Promise<Reply> {
    const cookie = cookieOf(context.request);
    return reply(context, cookie === undefined ? undefined : await sessions.userOf(cookie));
  }

  async function POST(context: HttpContext): Promise<Reply> {
    const { request, response, record } = context;
    page.checkSameOrigin(context);
    const given = parseJsonAs(SIGN_IN, await readBody(request, response, options.maxRequestBytes));
    const signIn = new HttpCallRequest({ record, response, credentials: [{ kind: 'password', ...given }] });
    return core.call(signIn, async ({ caller }) => {
      await end(context);
      return reply(context, caller, await sessions.begin(caller));
    });
  }

  async function DELETE(context: HttpContext): Promise<Reply> {
    page.checkSameOrigin(context);
    await end(context);
    return reply(context, undefined, '');
  }

  return [['/session', { GET, POST, DELETE }]];
}
