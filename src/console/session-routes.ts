import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { tokenDigest } from '../auth/token.js';
import { endpointFor } from '../http/addressing.js';
import type { Exchange, Route } from '../http/exchange.js';
import { jsonReply } from '../service/json-service.js';
import type { Reply } from '../soap/reply.js';
import type { Account } from '../store/directory/accounts.js';
import type { Session } from './api.js';
import { COOKIE, cookieOf, type Gate } from './gate.js';

const SESSION_SECONDS = 12 * 3600;
const SIGN_IN = z.strictObject({ user: z.string(), password: z.string() });

export function sessionRoutes(gate: Gate): Route[] {
  const { calls, options } = gate;
  const { sessions } = calls.store;

  function reply({ request }: Exchange, account: Account | undefined, cookie?: string): Reply {
    const endpoint = endpointFor(request, options);
    const user = account ? { address: account.address, name: account.name, isAdmin: account.isAdmin } : null;
    const session: Session = { user, endpoint, keepsBodies: user !== null && options.keepBodies };
    if (cookie === undefined) return jsonReply(session);
    // With no Path, a browser sends it only to this folder, under whatever prefix a proxy has given that.
    const secure = (request.headers.origin ?? endpoint).startsWith('https:') ? '; Secure' : '';
    const terms = `Max-Age=${cookie ? SESSION_SECONDS : 0}; HttpOnly; SameSite=Strict${secure}`;
    return jsonReply(session, 200, { 'Set-Cookie': `${COOKIE}=${cookie}; ${terms}` });
  }

  async function end({ request }: Exchange): Promise<void> {
    const cookie = cookieOf(request);
    if (cookie !== undefined) await sessions.end(tokenDigest(cookie));
  }

  async function GET(exchange: Exchange): Promise<Reply> {
    const cookie = cookieOf(exchange.request);
    const account = cookie === undefined ? undefined : (await sessions.find(tokenDigest(cookie)))?.account;
    return reply(exchange, account?.isDisabled ? undefined : account);
  }

  async function POST(exchange: Exchange): Promise<Reply> {
    gate.checkOwnPage(exchange);
    const call = await calls.admit([{ kind: 'password', ...(await gate.json(exchange, SIGN_IN)) }], exchange.record);
    call.leave();
    const cookie = randomBytes(32).toString('base64url');
    await end(exchange);
    await sessions.begin(call.caller, tokenDigest(cookie), Date.now() + SESSION_SECONDS * 1000);
    return reply(exchange, call.caller, cookie);
  }

  async function DELETE(exchange: Exchange): Promise<Reply> {
    gate.checkOwnPage(exchange);
    await end(exchange);
    return reply(exchange, undefined, '');
  }

  return [['/session', { GET, POST, DELETE }]];
}
