import { UNKNOWN_YEAR } from '../../domain/book/contact-fields.js';
import { type ContentLine, escapeValue, headParts, nameOf, parameterOf, withParameters } from './content-line.js';
import { GROUP_PREFIX, OMIT_YEAR } from './fields.js';
import { DATA_URI_START, isBase64, typeParameterFor } from './photo.js';

// Converts the lines that versions 3.0 and 4.0 spell differently. A property or parameter that only one of them defines
// stays as it is, since the grammar of each allows any name.

export type Version = '3.0' | '4.0';

const MEDIA = new Map([
  ['PHOTO', 'image'],
  ['LOGO', 'image'],
  ['SOUND', 'audio'],
  ['KEY', 'application'],
]);
const DATES = /^(BDAY|ANNIVERSARY|REV)$/;
const VALUE_TYPE = /^VALUE=/i;
const NUMBER = String.raw`[+-]?\d+(?:\.\d+)?`;
const GEO_URI = new RegExp(String.raw`^geo:(${NUMBER})\\?,(${NUMBER})$`, 'i');
const GEO_PAIR = new RegExp(`^(${NUMBER});(${NUMBER})$`);

const isUri = (value: string): boolean => /^[a-z][a-z\d+.-]*:/i.test(value);
const typed = (head: string, type: string): string => withParameters(head, VALUE_TYPE, `VALUE=${type}`);

function mediaInVersion3({ head, value }: ContentLine): ContentLine {
  const [start, mediaType] = DATA_URI_START.exec(value) ?? [];
  if (start === undefined) return { head: isUri(value) ? typed(head, 'uri') : head, value };
  const type = mediaType ? [`TYPE=${typeParameterFor(mediaType)}`] : [];
  return {
    head: withParameters(head, /^(VALUE|MEDIATYPE|ENCODING)=/i, 'ENCODING=b', ...type),
    value: value.slice(start.length),
  };
}

function dateInVersion3({ head, value }: ContentLine): ContentLine {
  const [, month, day] = /^--(\d\d)-?(\d\d)$/.exec(value) ?? [];
  if (month && day)
    return {
      head: withParameters(head, VALUE_TYPE, `${OMIT_YEAR}=${UNKNOWN_YEAR}`),
      value: `${UNKNOWN_YEAR}-${month}-${day}`,
    };
  return {
    head: withParameters(head, /^VALUE=(date-and-or-time|timestamp)$/i),
    value: value.replace(/(?<=^\d{8}T\d{4})(?!\d)/, '00'),
  };
}

function inVersion3(line: ContentLine): ContentLine {
  const { value } = line;
  const name = nameOf(line);
  const parts = headParts(line.head).map((part) => part.replace(/^(TYPE=)"([\w,-]+)"$/i, '$1$2'));
  const needsPrefType = parameterOf(line, 'PREF') === '1' && !parts.some((part) => /^TYPE=.*\bpref\b/i.test(part));
  const head = [...parts, ...(needsPrefType ? ['TYPE=pref'] : [])].join(';');
  if (name === 'MEMBER' || (name === 'KIND' && /^group$/i.test(value.trim())))
    return { head: head.replace(/^([\w-]+\.)?/, `$&${GROUP_PREFIX}`), value };
  if (MEDIA.has(name)) return mediaInVersion3({ head, value });
  if (DATES.test(name)) return dateInVersion3({ head, value });
  if (name === 'TEL' && /^tel:/i.test(value))
    return { head: withParameters(head, VALUE_TYPE), value: escapeValue(value.slice(4).replace(/\\([,;])/g, '$1')) };
  if (name === 'GEO' && GEO_URI.test(value))
    return { head: withParameters(head, VALUE_TYPE), value: value.replace(GEO_URI, '$1;$2') };
  if (name === 'GEO' && isUri(value)) return { head: typed(head, 'uri'), value };
  if (name === 'TZ') {
    const [, hours, minutes = '00'] = /^([+-]\d\d):?(\d\d)?$/.exec(value) ?? [];
    if (hours) return { head: withParameters(head, VALUE_TYPE), value: `${hours}:${minutes}` };
    return { head: parameterOf(line, 'VALUE') ? head : typed(head, 'text'), value };
  }
  return { head, value };
}

function mediaInVersion4(line: ContentLine, kind: string): ContentLine {
  const isFormat = /^TYPE=(?!(work|home)$)/i;
  const format = headParts(line.head).find((part) => isFormat.test(part));
  const type = format?.slice('TYPE='.length).replaceAll('"', '').toLowerCase();
  const unnamed = nameOf(line) === 'PHOTO' ? 'image/jpeg' : 'application/octet-stream';
  const mediaType = type === undefined ? unnamed : type.includes('/') ? type : `${kind}/${type}`;
  return {
    head: withParameters(withParameters(line.head, isFormat), /^(ENCODING|VALUE)=/i),
    value: `data:${mediaType};base64,${line.value.replace(/\s+/g, '')}`,
  };
}

function dateInVersion4(line: ContentLine): ContentLine {
  const [, year, month = '', day = '', time = ''] = /^(\d{4})-?(\d\d)-?(\d\d)(T[\d:.Z+-]+)?$/.exec(line.value) ?? [];
  if (year === undefined) return line;
  const hasYear = year !== UNKNOWN_YEAR && parameterOf(line, OMIT_YEAR) === undefined;
  return {
    head: withParameters(line.head, new RegExp(`^(VALUE|${OMIT_YEAR})=`, 'i')),
    value: `${hasYear ? year : '--'}${month}${day}${time.replace(/:|\.\d+/g, '')}`,
  };
}

function withPrefParameter(line: ContentLine): string {
  const isPref = (type: string): boolean => /^pref$/i.test(type);
  if (!/pref/i.test(line.head)) return line.head;
  const parts = headParts(line.head).flatMap((part) => {
    const types = /^TYPE=(.*)/i.exec(part)?.[1]?.replaceAll('"', '').split(',') ?? [];
    if (!types.some(isPref)) return part;
    const others = types.filter((type) => !isPref(type));
    return [...(others.length > 0 ? [`TYPE=${others.join()}`] : []), ...(parameterOf(line, 'PREF') ? [] : ['PREF=1'])];
  });
  return parts.join(';');
}

/** Converts the value, and of the parameters only those that describe it. */
export function valueInVersion4(line: ContentLine): ContentLine {
  const { head, value } = line;
  const name = nameOf(line);
  const mediaKind = MEDIA.get(name);
  if (name === `${GROUP_PREFIX}KIND` || name === `${GROUP_PREFIX}MEMBER`)
    return { head: head.replace(new RegExp(GROUP_PREFIX, 'i'), ''), value };
  if (mediaKind && isBase64(line)) return mediaInVersion4(line, mediaKind);
  if (DATES.test(name)) return dateInVersion4(line);
  if (name === 'GEO') return { head, value: value.replace(GEO_PAIR, 'geo:$1,$2') };
  if (name === 'TZ' && /^[+-]\d\d:\d\d$/.test(value))
    return { head: typed(head, 'utc-offset'), value: value.replace(':', '') };
  return line;
}

export const inVersion = (line: ContentLine, version: Version): ContentLine =>
  version === '3.0' ? inVersion3(line) : valueInVersion4({ head: withPrefParameter(line), value: line.value });
