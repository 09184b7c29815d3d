import { OPERATION_NAMES } from '../contract/types.generated.js';

export const API_PATH = '/api/v1';
export const JSON_HINT = `The operations are listed at ${API_PATH}/openapi.json.`;

/** JSON keeps an array for each kind of event, which would lose their order. The change feed serves instead. */
const SOAP_ONLY = ['Subscribe', 'GetEvents', 'GetStreamingEvents', 'Unsubscribe'];

export const JSON_OPERATIONS = OPERATION_NAMES.filter((name) => !SOAP_ONLY.includes(name));

/** The HTTP headers that replace SOAP's headers in the JSON API. */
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

/** The response header with the list's version after a call with `X-If-List-Version`, in the same form. */
export const VERSION_HEADER = 'X-List-Version';
