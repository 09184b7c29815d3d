import { STATUS_CODES } from 'node:http';
import { escapeXml } from '../../xml/escape.js';
import { documentStart, hrefElement } from './names.js';

export const MULTISTATUS_START = documentStart('d:multistatus');
export const MULTISTATUS_END = '</d:multistatus>';

/** The XML of the properties that a resource has, and the empty elements of those that it lacks. */
export interface Properties {
  readonly found: string;
  readonly missing: string;
}

const statusElement = (status: number): string =>
  `<d:status>HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}</d:status>`;

function details(condition = '', description = ''): string {
  const described = description && `<d:responsedescription>${escapeXml(description)}</d:responsedescription>`;
  return (condition && `<d:error>${condition}</d:error>`) + described;
}

export function propstat(properties: string, status: number, condition?: string, description?: string): string {
  return `<d:propstat><d:prop>${properties}</d:prop>${statusElement(status)}${details(condition, description)}</d:propstat>`;
}

export const response = (href: string, content: string): string =>
  `<d:response>${hrefElement(href)}${content}</d:response>`;

/** What was found comes first, since Thunderbird reads only the first propstat of a book. */
export function propertiesResponse(href: string, { found, missing }: Properties): string {
  return response(href, (found || !missing ? propstat(found, 200) : '') + (missing && propstat(missing, 404)));
}

export const statusResponse = (href: string, status: number, condition?: string, description?: string): string =>
  response(href, statusElement(status) + details(condition, description));

/** Says that a report was cut short. */
export const truncationResponse = (href: string): string =>
  statusResponse(href, 507, '<d:number-of-matches-within-limits/>');
