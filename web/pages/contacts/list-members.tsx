import type { VNode } from 'preact';
import type { EmailAddressType } from '../../../src/formats/contract/types.generated.js';
import { call, RequestError } from '../../server/request.js';
import { useLoaded } from '../../server/use-loaded.js';
import { Badge, Empty, Loading, Problem } from '../../ui/states.js';
import { Avatar } from '../../ui/avatar.js';

async function membersOf(EmailAddress: string, signal: AbortSignal): Promise<EmailAddressType[]> {
  try {
    const { ResponseMessages } = await call('ExpandDL', { Mailbox: { EmailAddress } }, signal);
    return ResponseMessages.ExpandDLResponseMessage[0]?.DLExpansion?.Mailbox ?? [];
  } catch (error) {
    if (error instanceof RequestError && error.status === 404) return [];
    throw error;
  }
}

/** The members of a distribution group, from the directory. */
export function ListMembers({ address }: { address: string }): VNode {
  const { value: members, error, reload } = useLoaded((signal) => membersOf(address, signal), address);
  if (error) return <Problem error={error} retry={reload} />;
  if (!members) return <Loading what="the members" />;
  if (members.length === 0) {
    return (
      <Empty icon="people" title="No members to show">
        <p>Your directory has no members for {address}. An administrator can add them.</p>
      </Empty>
    );
  }
  return (
    <ul class="rows">
      {members.map(({ Name = '', EmailAddress, MailboxType }) => (
        <li key={EmailAddress} class="row">
          <Avatar name={Name} />
          <span class="who">
            <strong dir="auto">{Name}</strong>
            {Name !== EmailAddress && <span class="quiet">{EmailAddress}</span>}
          </span>
          {MailboxType === 'PublicDL' && <Badge>List</Badge>}
        </li>
      ))}
    </ul>
  );
}
