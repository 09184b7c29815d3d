import { VERSION_1_FOLDERS, WELL_KNOWN_FOLDERS } from '../../domain/book/folders.js';
import { extendedField } from '../../formats/contract/extended-field-uri.js';
import type { PathToExtendedFieldType } from '../../formats/contract/types.generated.js';
import { FIELDS_ADDED_IN_2, hasOperation } from '../../formats/contract/versions.js';
import { partsOf } from '../../formats/soap/envelope.js';
import { hasTwoForms, inSchemaForm } from '../../formats/soap/exchange-form.js';
import type { ReplyForm } from '../../formats/soap/reply-form.js';
import { elementsOf } from '../../xml/element.js';
import type { Message } from './fixture.js';

// A recording does not say which version of the contract it was recorded with, so that is worked out, unless its
// scenario.json has `contract`.

const LATER_FOLDERS = WELL_KNOWN_FOLDERS.map(({ id }) => id).filter((id) => !VERSION_1_FOLDERS.includes(id));

/** The refusals of CreateItem and UpdateItem that only version 1 gives. */
const VERSION_1_REFUSAL = new RegExp(
  [
    `[>:](${[...FIELDS_ADDED_IN_2, 'Attachments', 'MimeContent', 'Alias', 'Notes', 'Photo', 'Members'].join('|')}) is not kept here`,
    '[>:]ContactSource is read-only',
    'Members cannot be appended to',
    'DistributionList cannot be created',
    String.raw`or a class below it\.</\w+:MessageText>\s*<\w+:ResponseCode>ErrorInvalidValueForProperty`,
  ].join('|'),
);

const operationOf = ({ root }: Message): string => (root && partsOf(root).content?.name) ?? '';

/** Whether the expected reply has a refusal that only version 1 gives. */
export function needsVersion1(request: Message, expected: Message): boolean {
  if (!expected.root) return false;
  const operation = operationOf(request);
  if (!hasOperation(1, operation)) return expected.text.includes(`The operation ${operation} is not served here.`);
  if (writesFields(request) && VERSION_1_REFUSAL.test(expected.text)) return true;
  return LATER_FOLDERS.some((id) => expected.text.includes(`There is no folder ${id}.`));
}

/** Whether the request only reads folders, items or people. Its reply may differ between versions, and it can be sent in each. */
export function isRepeatableRead(request: Message): boolean {
  return /^((Get|Find)(Folder|Item)|SyncFolder\w+|FindPeople|GetPersona|ResolveNames|GetImItem(List|s))$/.test(
    operationOf(request),
  );
}

/** Whether the request writes contact fields. The versions store some of those differently, which shows only later. */
export function writesFields(request: Message): boolean {
  return ['CreateItem', 'UpdateItem'].includes(operationOf(request));
}

function namesLaterAlias({ root }: Message): boolean {
  const uris = root ? [...elementsOf(root)].filter(({ name }) => name === 'ExtendedFieldURI') : [];
  return uris.some(({ attributes }) => {
    const path = Object.fromEntries(
      attributes.map(({ name, value }) => [name, value]),
    ) as unknown as PathToExtendedFieldType;
    return extendedField(path, 1) !== extendedField(path, 2);
  });
}

/**
 * For a scenario that cannot be run twice: whether it writes a MAPI property that version 1 keeps apart from its field,
 * and uses no operation that version 1 lacks.
 */
export function writesAsVersion1(steps: readonly { readonly request: Message; readonly expected: Message }[]): boolean {
  return (
    steps.some(({ request }) => writesFields(request) && namesLaterAlias(request)) &&
    steps.every(({ request, expected }) => hasOperation(1, operationOf(request)) || needsVersion1(request, expected))
  );
}

/** The form to ask for, if the expected reply is one of those that have two. Version 1 has only the schema's. */
export function replyFormOf(expected: Message): ReplyForm | undefined {
  const response = operationOf(expected);
  if (!expected.root || !hasTwoForms(response)) return undefined;
  return inSchemaForm(expected.text, response) === expected.text ? 'schema' : 'exchange';
}
