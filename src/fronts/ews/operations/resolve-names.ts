import { isPersonalGroup } from '../../../domain/book/group-members.js';
import type { MailboxIds } from '../../../domain/ids.js';
import { type NameSource, resolveName } from '../../../domain/search/name-resolution.js';
import type { Person } from '../../../domain/search/people.js';
import type { ResolutionType } from '../../../formats/contract/types.generated.js';
import { operation, type Payload } from './operation.js';
import { checkCount, resultPerItem } from './requests/batch.js';
import { folderTargets } from './requests/folders.js';
import { readMailboxOf } from './requests/mailboxes.js';
import { contactElement, storedContactElement } from './shapes/item.js';
import { contactMailbox, entryMailbox } from './shapes/mailbox.js';
import { Shape } from './shapes/shape.js';

const SOURCES = {
  ActiveDirectory: ['directory'],
  ActiveDirectoryContacts: ['directory', 'contacts'],
  Contacts: ['contacts'],
  ContactsActiveDirectory: ['contacts', 'directory'],
} satisfies Record<string, NameSource[]>;

function resolution(ids: MailboxIds, candidate: Person, shape: Shape | undefined): ResolutionType {
  if (candidate.kind === 'contact') {
    const Contact =
      shape && !isPersonalGroup(candidate.contactFields) ? storedContactElement(ids, candidate, shape) : undefined;
    return { Mailbox: contactMailbox(ids, candidate.contact), Contact };
  }
  // Exchange marks a user's primary address with the prefix SMTP: in upper case.
  const contactFields = { ...candidate.contactFields, EmailAddress1: `SMTP:${candidate.address}` };
  return {
    Mailbox: entryMailbox(candidate),
    Contact: shape && contactElement(contactFields, shape, 'ActiveDirectory'),
  };
}

/** Finds the people who match a partial name or address. */
export const resolveNames = operation('ResolveNames', async (call) => {
  const { request } = call;
  checkCount(request.UnresolvedEntry, 'names', 100);
  const shape = request.ReturnFullContactData ? new Shape() : undefined;
  const sources = request.SearchScope && SOURCES[request.SearchScope];
  const targets = request.ParentFolderIds && folderTargets(request.ParentFolderIds, 'ParentFolderIds');
  checkCount(targets ?? [], 'folders', 10);
  // The first folder decides the mailbox, and any folder of another is refused.
  const known = targets && (await readMailboxOf(call, targets[0], (reading) => reading.folders));
  const mailbox = known?.call.mailbox ?? call.mailbox;
  return resultPerItem(request.UnresolvedEntry, async (name): Promise<Payload<'ResolveNames'>> => {
    // Resolved for each name, so that an unsupported folder fails every name, even one that is in the directory.
    const folders = known && targets.map((target) => known.forSearch(target));
    const { candidates, isComplete } = await resolveName({ ...call, mailbox }, name, {
      sources,
      folders,
      byNumber: call.contractVersion !== 1,
    });
    const Resolution = [];
    for (const candidate of candidates)
      Resolution.push(await call.budget.count(resolution(mailbox.ids, candidate, shape)));
    return {
      ...(candidates.length > 1 && {
        ResponseClass: 'Warning',
        MessageText: 'Several were found.',
        ResponseCode: 'ErrorNameResolutionMultipleResults',
        DescriptiveLinkKey: 0,
      }),
      ResolutionSet: { Resolution, TotalItemsInView: Resolution.length, IncludesLastItemInRange: isComplete },
    };
  });
}).withPaths({ name: 'UnresolvedEntry[#]' });
