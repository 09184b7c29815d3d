import { attributeOf, isNamed, type XmlElement } from '../../xml/element.js';
import { NS } from '../../xml/namespaces.js';
import type { Contract } from '../contract/contract.js';
import { Fault } from './fault.js';

/** A pair of build and schema that clients accept. */
export const SERVER_VERSION = {
  MajorVersion: 15,
  MinorVersion: 1,
  MajorBuildNumber: 2507,
  MinorBuildNumber: 6,
  Version: 'Exchange2016',
};

const ATTRIBUTES = Object.entries(SERVER_VERSION).map(([name, value]) => `${name}="${value}"`);
export const SERVER_VERSION_INFO = `<t:ServerVersionInfo ${ATTRIBUTES.join(' ')}/>`;

function firstVersionWith(operation: string): string {
  if (operation === 'GetStreamingEvents' || operation === 'EmptyFolder') return 'Exchange2010_SP1';
  return /^(ResolveNames|ExpandDL|ConvertId|\w+Attachment|(Find|Get|Create|Update|Delete|Move|Copy)(Item|Folder)|SyncFolder\w+|Subscribe|GetEvents|Unsubscribe)$/.test(
    operation,
  )
    ? 'Exchange2007'
    : 'Exchange2013';
}

export function checkRequestedVersion(headers: readonly XmlElement[], operation: string, { model }: Contract): void {
  const first = firstVersionWith(operation);
  const type = model.types.get('t:ExchangeVersionType');
  const oldestFirst = type?.kind === 'simple' ? type.values : [];
  for (const header of headers) {
    if (!isNamed(header, NS.t, 'RequestServerVersion')) continue;
    const version = attributeOf(header, 'Version') ?? '';
    if (oldestFirst.indexOf(version) < oldestFirst.indexOf(first)) {
      const message = `RequestServerVersion is ${version}, but this operation needs ${first} or later.`;
      throw new Fault('ErrorIncorrectSchemaVersion', message);
    }
  }
}

export function requestedVersion(headers: readonly XmlElement[]): string | undefined {
  const header = headers.find((one) => isNamed(one, NS.t, 'RequestServerVersion'));
  return attributeOf(header, 'Version');
}
