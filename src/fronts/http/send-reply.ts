import type { IncomingMessage, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { constants, gzip, gzipSync } from 'node:zlib';
import { CallAborted } from '../../core/calls/call-request.js';
import type { Reply } from '../../formats/soap/reply.js';
import { isBodyDiscarded } from './slow-bodies.js';

/** Below this size, a trip to the thread pool costs more than the compression. */
const COMPRESS_INLINE_BYTES = 16 * 1024;
const LINGER_MS = 2000;
/** ews-javascript-api reads one envelope from each chunk, and so needs them apart. */
const PAUSE_BETWEEN_PARTS_MS = 150;
const WRITE_TIMEOUT_MS = 60_000;
/** A larger body is written in pieces, so that the socket's `bytesWritten` shows whether it is being read. */
const MAX_SINGLE_WRITE_BYTES = 2 ** 20;
const PIECE_BYTES = 2 ** 17;

export async function sendReply(request: IncomingMessage, response: ServerResponse, reply: Reply): Promise<void> {
  let { body } = reply;
  if (response.headersSent) {
    response.end(body);
    return;
  }
  // A strong ETag stands for the exact bytes.
  if (body.length > 0 && reply.headers?.ETag === undefined && acceptsGzip(request)) {
    body = await compressed(body);
    response.setHeader('Content-Encoding', 'gzip');
  }
  const unread = hasUnreadBody(request) && !isBodyDiscarded(request);
  if (unread) response.setHeader('Connection', 'close');
  const headers = headersOf(reply);
  if (reply.status !== 204 && reply.status !== 304) headers['Content-Length'] = String(body.length);
  response.writeHead(reply.status, headers);
  if (unread) endAfterLingering(request, response, body);
  else if (body.length > MAX_SINGLE_WRITE_BYTES) Readable.from(piecesOf(body)).pipe(response);
  else response.end(body);
}

export function* piecesOf(body: Buffer): Generator<Buffer> {
  for (let start = 0; start < body.length; start += PIECE_BYTES) yield body.subarray(start, start + PIECE_BYTES);
}

export function headersOf({ contentType, headers }: Omit<Reply, 'body'>): Record<string, string> {
  const all: Record<string, string> = { 'Cache-Control': 'no-store', 'X-Content-Type-Options': 'nosniff' };
  // A literal that starts with a spread is slow enough to show in the profile of a cached read.
  if (contentType) all['Content-Type'] = contentType;
  return Object.assign(all, headers);
}

/** Sends a part of a stream, and resolves once it has been written to the socket. */
export async function sendPart(response: ServerResponse, part: Reply): Promise<void> {
  // X-Accel-Buffering keeps nginx from buffering the parts.
  if (!response.headersSent) response.writeHead(part.status, { ...headersOf(part), 'X-Accel-Buffering': 'no' });
  await writeBytes(response, part.body);
  await sleep(PAUSE_BETWEEN_PARTS_MS);
}

/** Resolves once the bytes have been written to the socket. Throws CallAborted if the caller does not read them. */
export async function writeBytes(response: ServerResponse, bytes: Buffer): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await new Promise<void>((resolve, reject) => {
    const drop = (): void => reject(new CallAborted());
    timer = setTimeout(drop, WRITE_TIMEOUT_MS);
    response.write(bytes, (error) => (error ? drop() : resolve()));
  }).finally(() => clearTimeout(timer));
}

/** Lets a cached reply be compressed only once. */
const gzipCache = new WeakMap<Buffer, Buffer>();

async function compressed(body: Buffer): Promise<Buffer> {
  const options = { level: constants.Z_BEST_SPEED };
  if (body.length < COMPRESS_INLINE_BYTES) return gzipSync(body, options);
  let form = gzipCache.get(body);
  if (!form) gzipCache.set(body, (form = await promisify(gzip)(body, options)));
  return form;
}

export function acceptsGzip({ headers }: IncomingMessage): boolean {
  const offer = /(?:^|,)\s*gzip\s*(?:;\s*q=([\d.]+)\s*)?(?:,|$)/i.exec(headers['accept-encoding'] ?? '');
  return offer !== null && Number(offer[1] ?? 1) > 0;
}

function hasUnreadBody({ complete, headers }: IncomingMessage): boolean {
  return !complete && (headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0);
}

/** Closing on a caller that is still sending resets the connection, and the reset can overtake our reply. */
function endAfterLingering(request: IncomingMessage, response: ServerResponse, body: Buffer): void {
  response.write(body);
  const timer = setTimeout(() => response.end(), LINGER_MS);
  response.on('close', () => clearTimeout(timer));
  request.on('end', () => response.end()).resume();
}
