import { OPERATION_NAMES } from '../contract/types.generated.js';

export const API_PATH = '/api/v1';
export const JSON_HINT = `The operations are listed at ${API_PATH}/openapi.json.`;

/** JSON keeps an array for each kind of event, which would lose their order. The change feed serves instead. */
const SOAP_ONLY = ['Subscribe', 'GetEvents', 'GetStreamingEvents', 'Unsubscribe'];

export const JSON_OPERATIONS = OPERATION_NAMES.filter((name) => !SOAP_ONLY.includes(name));

/** They stand for SOAP's headers of the same purpose. */
export const CONTEXT_HEADERS = {
  mailbox: {
    name: 'X-Mailbox',
    description: 'Another mailbox to act for. It may be percent-encoded, and a % in it must be.',
  },
  culture: { name: 'X-Culture', description: 'A culture such as de-DE, for built-in names and sorting.' },
  condition: {
    name: 'X-If-List-Version',
    description: 'A version, and optionally a space and its stamp. A change of the list is refused at any other.',
  },
};

/** Answers `X-If-List-Version` with the version that the call left, in the same form. */
export const VERSION_HEADER = 'X-List-Version';
