import { BlockList, isIP } from 'node:net';

/** A flag, variable or option has a value that it cannot take, or goes against another. */
export class UsageError extends Error {}

/** Reads a value from text, or throws a UsageError that says what it must be. */
export type Parse<Value> = (text: string) => Value;

export const nonEmptyText: Parse<string> = (text) => {
  if (text.trim() === '') throw new UsageError('It must not be empty.');
  return text;
};

export const onOrOff: Parse<boolean> = (text) => {
  if (/^(true|1|yes|on)$/i.test(text)) return true;
  if (/^(false|0|no|off)$/i.test(text)) return false;
  throw new UsageError('It must be true or false.');
};

export function wholeNumber(least: number, most: number): Parse<number> {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new UsageError(`It must be a whole number from ${least} to ${most}.`);
  };
}

export function oneOf<const Choice extends string>(...choices: Choice[]): Parse<Choice> {
  return (text) => {
    const choice = choices.find((candidate) => candidate === text);
    if (choice === undefined) throw new UsageError(`It must be one of ${choices.join(', ')}.`);
    return choice;
  };
}

export const httpUrl: Parse<string> = (text) => {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !(url.username || url.password || url.search || url.hash))
    return url.href;
  throw new UsageError('It must be an http or https URL, with no credentials or query.');
};

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

export function isLoopback(given: string): boolean {
  const host = given.replace(/^\[|\]$/g, '');
  const family = isIP(host);
  return family === 0 ? host.toLowerCase() === 'localhost' : LOOPBACK.check(host, family === 6 ? 'ipv6' : 'ipv4');
}

export const rateOrOff: Parse<number | 'off'> = (text) => {
  if (text === 'off' || /^[1-9]\d{0,6}$/.test(text)) return text === 'off' ? text : Number(text);
  throw new UsageError('It must be a whole number above 0, or off.');
};

const UNIT_MS = new Map(Object.entries({ s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 }));
const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)?))?$/i;

/** In milliseconds since 1970. As in ISO 8601, a time with no zone is local. */
export const timeOrAge: Parse<number> = (text) => {
  const [, count, unit = ''] = /^(\d{1,6}(?:\.\d+)?)([smhdw])$/.exec(text) ?? [];
  const [, day = '', time = '00:00'] = ISO_TIME.exec(text) ?? [];
  // Date takes 30 February for a day in March.
  const isDay = new Date(day).getUTCDate() === Number(day.slice(-2));
  const result = count
    ? Date.now() - Number(count) * (UNIT_MS.get(unit) ?? NaN)
    : isDay
      ? Date.parse(`${day}T${time}`)
      : NaN;
  if (Number.isFinite(result)) return Math.floor(result);
  throw new UsageError('It must be a time such as 2026-05-31T14:00:00Z, or an age such as 30m, 2h or 3d.');
};
