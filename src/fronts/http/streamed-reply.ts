import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { constants, createGzip, type Gzip } from 'node:zlib';
import { CallAborted } from '../../core/calls/call-request.js';
import type { Allocation } from '../../domain/reply/memory.js';
import type { Reply } from '../../formats/soap/reply.js';
import { acceptsGzip, headersOf, piecesOf, writeBytes } from './send-reply.js';
import { whenClosed } from './when-closed.js';

/** A reply that stays below this many characters goes in one write, with a Content-Length. */
const PART_LENGTH = 2 ** 17;

/** A reply of any size, which is sent as it is made. Once a part has left, a failure must drop the connection. */
export class StreamedReply {
  private text = '';
  private gzip: Gzip | undefined;
  private readonly compressed: Buffer[] = [];

  /** `checkAccess` throws if the caller may no longer have the reply. */
  constructor(
    private readonly response: ServerResponse,
    private readonly head: Omit<Reply, 'body'>,
    private readonly allocation: Allocation,
    private readonly checkAccess: () => Promise<void>,
  ) {}

  /** Whether `flush` should be awaited before more is added. */
  get isFull(): boolean {
    return this.text.length >= PART_LENGTH;
  }

  add(text: string): void {
    this.text += text;
  }

  /** Resolves once the socket has taken what was added, so that a slow reader holds up the reading. */
  async flush(): Promise<void> {
    const { response } = this;
    await this.checkAccess();
    if (!response.headersSent) this.sendHeaders();
    const bytes = await this.take(false);
    this.allocation.settle(bytes.length);
    for (const piece of piecesOf(bytes)) await writeBytes(response, piece);
  }

  /** The whole reply, or its last part. */
  async end(): Promise<Reply> {
    if (this.response.headersSent) await this.checkAccess();
    return { ...this.head, body: await this.take(true) };
  }

  private sendHeaders(): void {
    const { response, head } = this;
    if (acceptsGzip(response.req)) {
      const gzip = createGzip({ level: constants.Z_BEST_SPEED });
      this.gzip = gzip.on('data', (chunk: Buffer) => this.compressed.push(chunk));
      void whenClosed(response).then(() => gzip.destroy());
      response.setHeader('Content-Encoding', 'gzip');
    }
    response.writeHead(head.status, headersOf(head));
  }

  private async take(isLast: boolean): Promise<Buffer> {
    const { gzip } = this;
    const bytes = Buffer.from(this.text);
    this.text = '';
    if (!gzip) return bytes;
    if (gzip.destroyed) throw new CallAborted();
    if (isLast) await once(gzip.end(bytes), 'close');
    else await new Promise((resolve) => gzip.write(bytes, resolve));
    return Buffer.concat(this.compressed.splice(0));
  }
}
