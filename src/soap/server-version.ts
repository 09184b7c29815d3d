import type { Contract } from '../contract/contract.js';
import { Fault } from '../contract/fault.js';
import { NS } from '../contract/namespaces.js';
import { attributeOf, isNamed, type XmlElement } from '../xml/element.js';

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

const FIRST_WITH_IM_OPERATIONS = 'Exchange2013';

export function checkRequestedVersion(headers: readonly XmlElement[], { model }: Contract): void {
  const type = model.types.get('t:ExchangeVersionType');
  const oldestFirst = type?.kind === 'simple' ? type.values : [];
  for (const header of headers) {
    if (!isNamed(header, NS.t, 'RequestServerVersion')) continue;
    const version = attributeOf(header, 'Version') ?? '';
    if (oldestFirst.indexOf(version) < oldestFirst.indexOf(FIRST_WITH_IM_OPERATIONS)) {
      const message = `RequestServerVersion is ${version}, but this operation needs ${FIRST_WITH_IM_OPERATIONS} or later.`;
      throw new Fault('ErrorIncorrectSchemaVersion', message);
    }
  }
}
