import type { IncomingMessage, ServerResponse } from 'node:http';
import { promisify } from 'node:util';
import { unzip } from 'node:zlib';
import { CallAborted } from '../../core/calls/call-request.js';
import { Refusal } from '../../domain/refusal.js';
import { Fault } from '../../formats/soap/fault.js';
import { XmlProblem } from '../../xml/problem.js';

/** Reads and decompresses a body. It stops as soon as the compressed or the decompressed size exceeds the limit. */
export async function readBody(request: IncomingMessage, response: ServerResponse, maxBytes: number): Promise<Buffer> {
  const coding = request.headers['content-encoding']?.trim().toLowerCase() ?? '';
  const compressed = ['gzip', 'x-gzip', 'deflate'].includes(coding);
  // Some toolkits put their character set in this header.
  if (!compressed && !/^(identity|none|utf-?8|)$/.test(coding)) {
    throw new Fault('ErrorSchemaValidation', 'The Content-Encoding must be gzip, deflate or none.', {
      httpStatus: 415,
    });
  }
  if (Number(request.headers['content-length']) > maxBytes) throw tooLarge(maxBytes);
  if (request.headers.expect) response.writeContinue();
  const bytes = await collect(request, maxBytes);
  return compressed ? decompress(bytes, maxBytes) : bytes;
}

function collect(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const keep = (chunk: Buffer): void => {
      size += chunk.length;
      if (size <= maxBytes) {
        chunks.push(chunk);
        return;
      }
      request.off('data', keep);
      reject(tooLarge(maxBytes));
    };
    request.on('data', keep);
    request.on('end', () => resolve(Buffer.concat(chunks)));
    request.on('error', () => reject(new CallAborted()));
  });
}

async function decompress(bytes: Buffer, maxBytes: number): Promise<Buffer> {
  try {
    return await promisify(unzip)(bytes, { maxOutputLength: maxBytes });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(maxBytes);
    throw new XmlProblem(`The body is not sound gzip or deflate data: ${(error as Error).message}.`);
  }
}

function tooLarge(maxBytes: number): Refusal {
  return new Refusal('too-large', `The request is over the limit of ${maxBytes} bytes, counted after decompression.`);
}
