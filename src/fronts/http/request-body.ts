import type { IncomingMessage, ServerResponse } from 'node:http';
import { createUnzip } from 'node:zlib';
import { CallAborted } from '../../core/calls/call-request.js';
import { Refusal } from '../../domain/refusal.js';
import { Fault } from '../../formats/soap/fault.js';
import { XmlProblem } from '../../xml/problem.js';

/** Lets a body go on past its limit. Each method throws to refuse it. */
export interface LimitExtension {
  readonly extraBytes: number;
  /** If false, a body that is declared to be over the limit is admitted or refused before it is asked for. */
  readonly needsHead: boolean;
  /** Called once. `head` is the start of the body, up to the limit. No more is read until this resolves. */
  admit(head: Buffer): Promise<void>;
  /** Called as an admitted body grows, with how far it is over the limit. */
  hold(extraBytes: number): void;
}

/** Reads and decompresses a body. It stops as soon as the compressed or the decompressed size exceeds the limit. */
export async function readBody(
  request: IncomingMessage,
  response: ServerResponse,
  maxBytes: number,
  extension?: LimitExtension,
): Promise<Buffer> {
  const isCompressed = hasCompression(request);
  const declared = Number(request.headers['content-length']);
  if (declared > maxBytes + (extension?.extraBytes ?? 0)) throw tooLarge(maxBytes, extension);
  const isAdmitted = declared > maxBytes && extension?.needsHead === false;
  if (isAdmitted) await extension.admit(Buffer.alloc(0));
  if (request.destroyed) throw new CallAborted();
  if (request.headers.expect) response.writeContinue();
  return collect(request, { isCompressed, maxBytes, extension, isAdmitted });
}

function hasCompression({ headers }: IncomingMessage): boolean {
  const coding = headers['content-encoding']?.trim().toLowerCase() ?? '';
  if (['gzip', 'x-gzip', 'deflate'].includes(coding)) return true;
  // Some toolkits put their character set in this header.
  if (/^(identity|none|utf-?8|)$/.test(coding)) return false;
  throw new Fault('ErrorSchemaValidation', 'The Content-Encoding must be gzip, deflate or none.', { httpStatus: 415 });
}

interface CollectOptions {
  readonly isCompressed: boolean;
  readonly maxBytes: number;
  readonly extension: LimitExtension | undefined;
  readonly isAdmitted: boolean;
}

function collect(request: IncomingMessage, options: CollectOptions): Promise<Buffer> {
  const { maxBytes, extension } = options;
  return new Promise((resolve, reject) => {
    const unzip = options.isCompressed ? createUnzip() : undefined;
    const source = unzip ?? request;
    const chunks: Buffer[] = [];
    let [size, compressedSize] = [0, 0];
    let { isAdmitted } = options;
    let admission: Promise<void> | undefined;

    function fail(error: Error): void {
      source.off('data', keep).off('end', finish);
      request.off('data', countCompressed).unpipe().resume();
      unzip?.destroy();
      chunks.length = 0;
      reject(error);
    }
    function checkSize(): void {
      if (size <= maxBytes) return;
      if (!extension) throw tooLarge(maxBytes);
      if (size > maxBytes + extension.extraBytes) throw tooLarge(maxBytes, extension);
      if (isAdmitted) extension.hold(size - maxBytes);
      else admission ??= admit(extension);
    }
    async function admit(by: LimitExtension): Promise<void> {
      source.pause();
      try {
        await by.admit(Buffer.concat(chunks, maxBytes));
        isAdmitted = true;
        checkSize();
        source.resume();
      } catch (error) {
        fail(error as Error);
      }
    }
    function keep(chunk: Buffer): void {
      size += chunk.length;
      chunks.push(chunk);
      try {
        checkSize();
      } catch (error) {
        fail(error as Error);
      }
    }
    function countCompressed({ length }: Buffer): void {
      if ((compressedSize += length) > maxBytes + (extension?.extraBytes ?? 0)) fail(tooLarge(maxBytes, extension));
    }
    function finish(): void {
      // A paused stream still ends if its last chunk has been read.
      if (admission) void admission.then(deliver);
      else if (compressedSize > maxBytes && !isAdmitted) fail(tooLarge(maxBytes));
      else deliver();
    }
    /** Empties `chunks`, which the request's listeners would keep until the call ends. */
    function deliver(): void {
      resolve(Buffer.concat(chunks.splice(0)));
    }

    source.on('data', keep).on('end', finish);
    request.on('error', () => fail(new CallAborted()));
    if (!unzip) return;
    unzip.on('error', ({ message }) => fail(new XmlProblem(`The body is not sound gzip or deflate data: ${message}.`)));
    request.on('data', countCompressed).pipe(unzip);
  });
}

export function tooLarge(maxBytes: number, extension?: Pick<LimitExtension, 'extraBytes'>): Refusal {
  const extra = extension ? ` Only photos may add to that, by up to ${extension.extraBytes} bytes.` : '';
  const message = `The request is over the limit of ${maxBytes} bytes, counted after decompression.${extra}`;
  return new Refusal('too-large', message);
}
