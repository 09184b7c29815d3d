import { parseWireId } from '../../../domain/ids.js';
import { Refusal } from '../../../domain/refusal.js';
import { type Person, personAt, personWithNumber, type SearchScope } from '../../../domain/search/people.js';
import { operation, type OperationScope } from './operation.js';
import { mailboxOf, ownerOfId } from './requests/mailboxes.js';
import { refuseUnsupported } from './requests/unsupported.js';
import { requestedProperties } from './shapes/extended-properties.js';
import { visibleEntryPersonas, visiblePersonas } from './shapes/visible-persona.js';

async function personWithId({ mailbox, directory, culture }: SearchScope, text: string): Promise<Person | undefined> {
  const { kind, id, ownerId } = parseWireId(text, 'persona');
  if (kind === 'entry')
    return ownerId === directory.tenantId
      ? (await directory.withSearchSource((source) => source.byIds([id])))[0]
      : undefined;
  if (mailbox.ids.parse(text, 'persona').kind !== 'persona')
    throw new Refusal('invalid', "The id is not a persona's.", { code: 'ErrorInvalidId', field: 'persona' });
  return (await mailbox.withView(culture, (view) => view.contacts([id])))[0];
}

async function personWithAddress(
  call: SearchScope & Pick<OperationScope, 'contractVersion'>,
  address: string,
): Promise<Person | undefined> {
  return (await personAt(call, address)) ?? (call.contractVersion === 1 ? undefined : personWithNumber(call, address));
}

/** Returns one contact or entry of the directory, with all its fields. */
export const getPersona = operation('GetPersona', async (given) => {
  const { request } = given;
  const call = { ...given, mailbox: await mailboxOf(given, request.PersonaId && ownerOfId(request.PersonaId)) };
  refuseUnsupported(request, 'ParentFolderId', 'ItemLinkId');
  const address = request.PersonaId ? undefined : request.EmailAddress?.EmailAddress;
  const found = await (address === undefined
    ? personWithId(call, request.PersonaId?.Id ?? '')
    : personWithAddress(call, address));
  if (!found)
    throw new Refusal('not-found', 'There is no such persona.', {
      field: address === undefined ? 'persona' : 'address',
    });
  const asked = requestedProperties(request.AdditionalProperties?.ExtendedFieldURI, call.contractVersion);
  const isOwn = call.mailbox === given.mailbox;
  const granted = isOwn
    ? undefined
    : await call.mailbox.withView(call.culture, (view) => Promise.resolve(view.granted));
  const [Persona] = await (found.kind === 'contact'
    ? visiblePersonas(call, [found.contact], asked, granted)
    : visibleEntryPersonas(call, [found]));
  return { Persona };
}).withPaths({ persona: 'PersonaId', address: 'EmailAddress.EmailAddress' });
