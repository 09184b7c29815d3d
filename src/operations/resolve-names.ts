import type { FolderName } from '../contacts/book/folders.js';
import type { ContactItem } from '../contacts/book/items.js';
import type { DirectoryEntry } from '../contacts/directory.js';
import { Refusal } from '../contacts/refusal.js';
import { type Filter, wordsFilter } from '../contacts/search/filter.js';
import { BY_NAME, findSome, sorted } from '../contacts/search/find.js';
import { checkedText } from '../contacts/text.js';
import { choicesOf } from '../contract/order.js';
import type { ResolutionType, ResolveNamesRequestType } from '../contract/types.generated.js';
import type { Scope } from '../service/scope.js';
import { operation, type Payload } from './operation.js';
import { checkCount, each } from './requests/batch.js';
import { addressFilter, peopleFolderIn, peopleIn } from './requests/people.js';
import { contactFields, itemElement } from './shapes/item.js';
import { contactMailbox, entryMailbox } from './shapes/mailbox.js';
import { Shape } from './shapes/shape.js';

const MOST_CANDIDATES = 100;

type Candidate = ContactItem | DirectoryEntry;
type Source = (filter: Filter) => Promise<Candidate[]>;

function sourcesOf(
  { SearchScope }: ResolveNamesRequestType,
  folders: readonly FolderName[],
  { mailbox, directory, culture }: Scope,
): Source[] {
  const inDirectory: Source = (filter) => directory.browse((shelf) => findSome([shelf], filter, MOST_CANDIDATES + 1));
  const inMailbox: Source = (filter) =>
    mailbox.browse(culture, (view) =>
      findSome(
        folders.flatMap((folder) => peopleIn(view, folder)),
        filter,
        MOST_CANDIDATES + 1,
      ),
    );
  const sources = {
    ActiveDirectory: [inDirectory],
    ActiveDirectoryContacts: [inDirectory, inMailbox],
    Contacts: [inMailbox],
    ContactsActiveDirectory: [inMailbox, inDirectory],
  };
  return sources[SearchScope ?? 'ActiveDirectoryContacts'];
}

/** A whole address means those who have it, in the first place that knows it, and not those whose address only starts so. */
async function candidatesFor(name: string, sources: readonly Source[], { culture }: Scope): Promise<Candidate[]> {
  const filter = wordsFilter(checkedText(name, 'The name'), ['name']);
  if (!filter) return [];
  for (const source of name.includes('@') ? sources : []) {
    const exact = await source(addressFilter(name));
    if (exact.length > 0) return sorted(exact, BY_NAME, culture);
  }
  const found: Candidate[] = [];
  for (const source of sources)
    if (found.length <= MOST_CANDIDATES) found.push(...sorted(await source(filter), BY_NAME, culture));
  return found;
}

function resolution({ mailbox: { ids } }: Scope, candidate: Candidate, shape: Shape | undefined): ResolutionType {
  if (candidate.kind === 'contact')
    return { Mailbox: contactMailbox(ids, candidate.contact), ...(shape && itemElement(ids, candidate, shape)) };
  // Exchange marks the main address of a user so.
  const card = { ...candidate.card, EmailAddress1: `SMTP:${candidate.address}` };
  return { Mailbox: entryMailbox(candidate), Contact: shape && contactFields(card, shape, 'ActiveDirectory') };
}

/** Finds those whom a partial name or address may mean. */
export const resolveNames = operation('ResolveNames', (call) => {
  const { request } = call;
  checkCount(request.UnresolvedEntry, 'names', 100);
  const shape = request.ReturnFullContactData ? new Shape() : undefined;
  const targets = request.ParentFolderIds ? choicesOf(request.ParentFolderIds) : [undefined];
  checkCount(targets, 'folders', 10);
  return each(request.UnresolvedEntry, async (name): Promise<Payload<'ResolveNames'>> => {
    // Here, so that a folder that is not served is each name's result, wherever the name would be found.
    const folders = targets.map((target) => peopleFolderIn(call.mailbox, target));
    const found = await candidatesFor(name, sourcesOf(request, folders, call), call);
    if (found.length === 0)
      throw new Refusal('not-found', 'Nobody was found.', { code: 'ErrorNameResolutionNoResults' }).about(name);
    const Resolution = found.slice(0, MOST_CANDIDATES).map((candidate) => resolution(call, candidate, shape));
    return {
      ...(found.length > 1 && {
        ResponseClass: 'Warning',
        MessageText: 'Several were found.',
        ResponseCode: 'ErrorNameResolutionMultipleResults',
        DescriptiveLinkKey: 0,
      }),
      ResolutionSet: {
        Resolution,
        TotalItemsInView: Resolution.length,
        IncludesLastItemInRange: found.length <= MOST_CANDIDATES,
      },
    };
  });
});
