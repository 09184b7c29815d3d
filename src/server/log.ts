import pino, { type Logger } from 'pino';
import type { Settings } from '../settings/schema.js';

const STANDARD_ERROR = 2;

/** One JSON object a line, on standard error. */
export function createLog(level: Settings['logLevel']): Logger {
  const options = {
    level,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (label: string) => ({ level: label }) },
  };
  return pino(options, pino.destination({ fd: STANDARD_ERROR, sync: false }));
}

export function silentLog(): Logger {
  return pino({ level: 'silent' }, { write: () => undefined });
}
