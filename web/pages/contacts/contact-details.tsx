import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type {
  ArrayOfPhoneNumberAttributedValuesType,
  PersonaType,
} from '../../../src/formats/contract/types.generated.js';
import { call } from '../../server/request.js';
import { useAction } from '../../server/use-action.js';
import { useLoaded } from '../../server/use-loaded.js';
import { Dialog } from '../../ui/dialog.js';
import { DetailList } from '../../ui/layout.js';
import { Badge, Problem } from '../../ui/states.js';
import { Avatar } from '../../ui/avatar.js';
import { bidiIsolate } from '../../ui/format-text.js';
import { MoveContact, RemoveContact, RenameContact, setLevel, SetLevel } from './contact-dialogs.js';
import { BLOCKED, type Contact, type Containers, type Group, levelName, takesContacts } from './list.js';

interface Props {
  readonly contact: Contact;
  readonly groups: readonly Group[];
  readonly containers: Containers;
  readonly level: number | undefined;
  readonly onClose: () => void;
}

function detailsOf(persona: PersonaType): Record<string, string | undefined> {
  const phone = (phones?: ArrayOfPhoneNumberAttributedValuesType): string | undefined =>
    phones?.PhoneNumberAttributedValue?.[0]?.Value.Number;
  const postal = (places: PersonaType['HomeAddresses']): string => {
    const { Street, PostalCode, City, State, Country } = places?.PostalAddressAttributedValue?.[0]?.Value ?? {};
    return [Street, PostalCode, City, State, Country].filter(Boolean).join(', ');
  };
  const notes = persona.Bodies?.BodyContentAttributedValue?.[0]?.Value;
  return {
    Title: persona.Title,
    Department: persona.Department,
    Company: persona.CompanyName,
    Office: persona.OfficeLocations?.StringAttributedValue?.[0]?.Value,
    'E-mail': persona.EmailAddresses?.Address?.map(({ EmailAddress }) => EmailAddress).join(', '),
    'Work phone': phone(persona.BusinessPhoneNumbers),
    Mobile: phone(persona.MobilePhones),
    'Home phone': phone(persona.HomePhones),
    'Other phone': phone(persona.OtherTelephones),
    'Work address': postal(persona.BusinessAddresses),
    'Home address': postal(persona.HomeAddresses),
    Birthday: persona.Birthdays?.StringAttributedValue?.[0]?.Value.slice(0, 10),
    Notes: notes?.Value,
  };
}

export function ContactDetails({ contact, groups, containers, level, onClose }: Props): VNode {
  const { id, name, address, member, tagged, persona } = contact;
  // What a user publishes can change with no change to the list.
  const fresh = useLoaded((signal) => call('GetPersona', { PersonaId: persona.PersonaId }, signal), persona);
  const [step, setStep] = useState<'rename' | 'move' | 'level' | 'remove'>();
  const { error, run } = useAction();
  const back = (): void => setStep(undefined);
  const blocked = level === BLOCKED;
  const button = (words: string, onClick: () => void, tone = ''): VNode => (
    <button type="button" class={tone} onClick={onClick}>
      {words}
    </button>
  );
  const inGroups = groups.filter((group) => takesContacts(group) && group.members.has(id));
  const shown = (!fresh.error && fresh.value?.Persona) || persona;
  return (
    <>
      <Dialog title={name} onClose={onClose}>
        <div class="stack">
          <div class="card-top">
            <Avatar name={name} />
            <p class="who">{address}</p>
            {tagged && <Badge tone="warn">Tagged</Badge>}
            {blocked && <Badge tone="bad">Blocked</Badge>}
          </div>
          <DetailList
            facts={{
              ...detailsOf(shown),
              Groups: inGroups.map((group) => bidiIsolate(group.name)).join(', '),
              'Privacy level': member && levelName(containers, level),
            }}
          />
          <Problem error={error} />
          <div class="actions even">
            {button('Rename', () => setStep('rename'))}
            {button('Move', () => setStep('move'))}
            {button(tagged ? 'Untag' : 'Tag', () =>
              run(() => call(tagged ? 'UntagImContact' : 'TagImContact', { ContactId: { Id: id } })),
            )}
            {member && button('Privacy', () => setStep('level'))}
            {member &&
              button(blocked ? 'Unblock' : 'Block', () =>
                run(() => setLevel(member, level, blocked ? undefined : BLOCKED)),
              )}
            {button('Remove', () => setStep('remove'), 'wary')}
          </div>
        </div>
      </Dialog>
      {step === 'rename' && <RenameContact contact={contact} onClose={back} />}
      {step === 'move' && <MoveContact contact={contact} groups={groups} onClose={back} />}
      {step === 'level' && <SetLevel contact={contact} containers={containers} level={level} onClose={back} />}
      {step === 'remove' && <RemoveContact contact={contact} blocked={blocked} onClose={back} />}
    </>
  );
}
