import type { ServerResponse } from 'node:http';
import { CallAborted } from '../../core/calls/call-request.js';
import type { ExportFormat } from '../../formats/files/write.js';
import type { Reply } from '../../formats/soap/reply.js';
import { JSON_CONTENT_TYPE, jsonReply } from '../http/json-reply.js';
import type { Exported } from './api.js';
import { NoteLimit } from './note-limit.js';
import type { PageRequest } from './page-requests.js';

const STALLED_READER_MS = 60_000;
/** An export of up to this many characters is an ordinary reply, which has a length and may be compressed. */
const MAX_UNSTREAMED_LENGTH = 2 ** 18;
const OPENING = '{"text":"';

const HEADERS = {
  'Content-Type': JSON_CONTENT_TYPE,
  'Cache-Control': 'no-store',
  'X-Content-Type-Options': 'nosniff',
};

/** Resolves once the socket has taken the text. Rejects if the reader goes or stalls first. */
function send(response: ServerResponse, text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const settle = (wasTaken: boolean): void => {
      clearTimeout(timer);
      response.off('close', drop);
      if (wasTaken) resolve();
      else reject(new CallAborted());
    };
    const drop = (): void => settle(false);
    const timer = setTimeout(drop, STALLED_READER_MS);
    response.on('close', drop).write(text, (error) => settle(!error));
  });
}

/** Sends an export as the JSON of `Exported`, in pieces if it is large. Resolves to the last piece. */
export async function sendExport(
  { call, response, caller: { signal } }: PageRequest,
  format: ExportFormat,
): Promise<Reply> {
  let unsent = '';
  async function write(text: string): Promise<void> {
    unsent += text;
    if (!response.headersSent && unsent.length <= MAX_UNSTREAMED_LENGTH) return;
    await call.revalidate();
    signal.throwIfAborted();
    const piece = (response.headersSent ? '' : OPENING) + JSON.stringify(unsent).slice(1, -1);
    unsent = '';
    if (!response.headersSent) response.writeHead(200, HEADERS);
    await send(response, piece);
  }

  try {
    const leftOut = await call.transfers('console export').export(format, { write, signal });
    await call.revalidate();
    const reply = jsonReply({ text: unsent, leftOut: new NoteLimit().firstOf(leftOut) } satisfies Exported);
    return response.headersSent ? { ...reply, body: reply.body.subarray(OPENING.length) } : reply;
  } catch (error) {
    // The status has been sent, so only a broken connection can tell the reader that the file is incomplete.
    if (response.headersSent) response.destroy();
    throw error;
  }
}
