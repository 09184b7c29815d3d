import type { OperationName } from './operation.js';

const READ_LIST_IN_PARTS =
  'List the contacts with FindPeople, which has pages, and read them a few at a time with GetImItems.';

const ADVICE: Partial<Record<OperationName, string>> = {
  ExpandDL: 'Split the list into lists within it, which are expanded one at a time.',
  FindFolder: 'Name fewer folders in one call.',
  FindItem: 'Name fewer folders in one call.',
  GetAttachment: 'Ask for fewer photos in one call.',
  GetCategories: 'Ask for fewer publishers or categories in one call.',
  GetImContactDetails: 'Name fewer contacts in ContactIds.',
  GetImItemList: READ_LIST_IN_PARTS,
  GetImListChanges: READ_LIST_IN_PARTS,
  ResolveNames: 'Give fewer names in one call, or turn ReturnFullContactData off.',
};

/** What a caller can do whose reply is too large. */
export function sizeAdviceFor(operation: OperationName): string {
  return ADVICE[operation] ?? 'Ask for fewer items or fewer properties in one call.';
}
