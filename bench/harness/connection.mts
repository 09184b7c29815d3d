import { connect, type Socket } from 'node:net';

const MAX_REPLY_BYTES = 2 ** 20;

/**
 * One caller's connection, which reads every reply into the same buffer. A client on node:http spends longer on
 * collecting large replies as garbage than the server spends on making them.
 */
export class Connection {
  private readonly buffer = Buffer.alloc(MAX_REPLY_BYTES);
  private readonly url: URL;
  private readonly socket: Socket;
  private length = 0;
  private pending: { resolve: (reply: Buffer) => void; reject: (error: Error) => void } | undefined;

  constructor(
    url: string,
    private readonly authorization: string,
  ) {
    this.url = new URL(url);
    const onread = { buffer: Buffer.alloc(MAX_REPLY_BYTES), callback: this.receive.bind(this) };
    this.socket = connect({ host: this.url.hostname, port: Number(this.url.port), noDelay: true, onread });
    this.socket.on('error', (error) => this.pending?.reject(error));
    this.socket.on('end', () => this.pending?.reject(new Error('The server closed the connection.')));
  }

  /** Resolves to the reply with its headers. The next call overwrites it. */
  post(body: string): Promise<Buffer> {
    const { url, authorization } = this;
    this.length = 0;
    this.socket.write(
      `POST ${url.pathname} HTTP/1.1\r\nHost: ${url.host}\r\nAuthorization: ${authorization}\r\n` +
        `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`,
    );
    return new Promise((resolve, reject) => (this.pending = { resolve, reject }));
  }

  close(): void {
    this.socket.destroy();
  }

  private receive(count: number, bytes: Uint8Array): boolean {
    this.buffer.set(bytes.subarray(0, count), this.length);
    const reply = this.buffer.subarray(0, (this.length += count));
    const headersEnd = reply.indexOf('\r\n\r\n');
    const [, bodyLength] = /^content-length: (\d+)/im.exec(reply.toString('latin1', 0, Math.max(0, headersEnd))) ?? [];
    if (reply.length === headersEnd + 4 + Number(bodyLength)) this.pending?.resolve(reply);
    return true;
  }
}
