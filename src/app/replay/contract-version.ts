import { VERSION_1_FOLDERS, WELL_KNOWN_FOLDERS } from '../../domain/book/folders.js';
import { FIELDS_ADDED_IN_2, hasOperation } from '../../formats/contract/versions.js';
import { partsOf } from '../../formats/soap/envelope.js';
import { hasTwoForms, inSchemaForm } from '../../formats/soap/exchange-form.js';
import type { ReplyForm } from '../../formats/soap/reply-form.js';
import type { Message } from './fixture.js';

// A scenario does not say which version of the contract it was recorded with, so that is worked out for each step.

const LATER_FOLDERS = WELL_KNOWN_FOLDERS.map(({ id }) => id).filter((id) => !VERSION_1_FOLDERS.includes(id));

const LATER_FIELD_REFUSED = new RegExp(`[>:](${FIELDS_ADDED_IN_2.join('|')}) is (not kept here|read-only)\\.`);

const operationOf = ({ root }: Message): string => (root && partsOf(root).content?.name) ?? '';

/** Whether the expected reply has a refusal that only version 1 gives. */
export function needsVersion1(request: Message, expected: Message): boolean {
  if (!expected.root) return false;
  const operation = operationOf(request);
  if (!hasOperation(1, operation)) return expected.text.includes(`The operation ${operation} is not served here.`);
  if (LATER_FIELD_REFUSED.test(expected.text)) return true;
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

/** The form to ask for, if the expected reply is one of those that have two. Version 1 has only the schema's. */
export function replyFormOf(expected: Message): ReplyForm | undefined {
  const response = operationOf(expected);
  if (!expected.root || !hasTwoForms(response)) return undefined;
  return inSchemaForm(expected.text, response) === expected.text ? 'schema' : 'exchange';
}
