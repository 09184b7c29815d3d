import type { ContactItem } from '../contacts/book/items.js';
import type { DirectoryEntry } from '../contacts/directory.js';
import { parseWireId } from '../contacts/ids.js';
import { Refusal } from '../contacts/refusal.js';
import { findSome } from '../contacts/search/find.js';
import type { Scope } from '../service/scope.js';
import { operation } from './operation.js';
import { addressFilter, peopleIn } from './requests/people.js';
import { refuseUnserved } from './requests/unserved.js';
import { askedProperties } from './shapes/extended-properties.js';
import { seenEntryPersonas, seenPersonas } from './shapes/seen-persona.js';

type Found = ContactItem | DirectoryEntry | undefined;

async function withId({ mailbox, directory, culture }: Scope, text: string): Promise<Found> {
  const { kind, id, ownerId } = parseWireId(text, 'persona');
  if (kind === 'entry')
    return ownerId === directory.tenantId ? (await directory.browse((shelf) => shelf.byIds([id])))[0] : undefined;
  if (mailbox.ids.parse(text, 'persona').kind !== 'persona')
    throw new Refusal('invalid', "The id is not a persona's.", { code: 'ErrorInvalidId' });
  return (await mailbox.browse(culture, (view) => view.contacts([id])))[0];
}

async function withAddress({ mailbox, directory, culture }: Scope, address: string): Promise<Found> {
  return (
    (await directory.entryAt(address)) ??
    mailbox.browse(culture, async (view) => (await findSome(peopleIn(view, 'root'), addressFilter(address), 1))[0])
  );
}

/** Returns one contact or entry of the directory, with all its fields. */
export const getPersona = operation('GetPersona', async (call) => {
  const { request } = call;
  refuseUnserved(request, 'ParentFolderId', 'ItemLinkId');
  const address = request.PersonaId ? undefined : request.EmailAddress?.EmailAddress;
  const found = await (address === undefined ? withId(call, request.PersonaId?.Id ?? '') : withAddress(call, address));
  if (!found) throw new Refusal('not-found', 'There is no such persona.').about(address ?? request.PersonaId?.Id);
  const asked = askedProperties(request.AdditionalProperties?.ExtendedFieldURI);
  const [Persona] = await (found.kind === 'contact'
    ? seenPersonas(call, [found.contact], asked)
    : seenEntryPersonas(call, [found]));
  return { Persona };
});
