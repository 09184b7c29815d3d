import { CERTIFICATE_FIELDS } from '../../domain/book/contact-fields.js';
import { FIELDS_OF_2016 } from '../../domain/book/fields-of-2016.js';

/**
 * Version 1 of the contract has five fixed folders, and none of the operations on books and photos. A server answers in it only
 * when a request asks, as `ucs replay` does for a scenario that was recorded against such a server.
 */
export type ContractVersion = 1 | 2;

export const CONTRACT_VERSION_HEADER = 'X-UCS-Contract';

const HEADER_KEY = CONTRACT_VERSION_HEADER.toLowerCase();

export function requestedContractVersion(headers: Readonly<Record<string, unknown>>): ContractVersion {
  return headers[HEADER_KEY] === '1' ? 1 : 2;
}

const ADDED_IN_2 = new Set([
  'ConvertId',
  'CopyFolder',
  'CopyItem',
  'CreateAttachment',
  'CreateFolder',
  'DeleteAttachment',
  'DeleteFolder',
  'EmptyFolder',
  'GetAttachment',
  'MoveFolder',
  'MoveItem',
  'UpdateFolder',
]);

export const hasOperation = (version: ContractVersion, name: string): boolean => version > 1 || !ADDED_IN_2.has(name);

/** A caller that names a version of this contract gets all of it, whichever version of Exchange it names too. */
export const namesContractVersion = (headers: Readonly<Record<string, unknown>>): boolean => HEADER_KEY in headers;

/** The contact fields that version 1 refuses. */
export const FIELDS_ADDED_IN_2: readonly string[] = [
  ...FIELDS_OF_2016,
  ...CERTIFICATE_FIELDS,
  'ContactSource',
  'PhoneticFirstName',
  'PhoneticFullName',
  'PhoneticLastName',
];
