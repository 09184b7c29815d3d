import { fstatSync } from 'node:fs';
import pino, { type Logger } from 'pino';
import type { Settings } from '../settings/schema.js';

const STANDARD_ERROR = 2;
/** Workers share the stream, and a pipe keeps a write of this size in one piece. */
const PIPE_WRITE_BYTES = 4096;
/** A file keeps a write of any size in one piece, and each write costs a trip to the thread pool. */
const FILE_WRITE_BYTES = 2 ** 14;
/** Log lines are buffered for this long, since a write for each would add a tenth to the cost of a call. */
const FLUSH_MS = 50;
/** Beyond this, lines are dropped rather than kept for a reader that has stalled. */
const MAX_BUFFERED_BYTES = 2 ** 24;

/** One JSON object a line, on standard error. */
export function createLog(level: Settings['logLevel']): Logger {
  const options = {
    level,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (label: string) => ({ level: label }) },
  };
  const writeBytes = fstatSync(STANDARD_ERROR).isFile() ? FILE_WRITE_BYTES : PIPE_WRITE_BYTES;
  const destination = pino.destination({
    fd: STANDARD_ERROR,
    sync: false,
    minLength: writeBytes - 512,
    periodicFlush: FLUSH_MS,
    maxWrite: writeBytes,
    maxLength: MAX_BUFFERED_BYTES,
  });
  // A log that cannot be written, as on a full disk, must not stop the server.
  destination.on('error', () => undefined);
  return pino(options, destination);
}

export function silentLog(): Logger {
  return pino({ level: 'silent' }, { write: () => undefined });
}
