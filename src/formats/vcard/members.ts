import { unescape } from 'node:querystring';
import type { GroupMember } from '../../domain/book/group-members.js';
import { bareUid } from '../../domain/book/uid.js';
import { checkedText } from '../../domain/text.js';
import { splitEscaped } from '../files/escapes.js';
import { type ContentLine, parameterOf } from './content-line.js';
import { percentEncoded } from './encoded-parameters.js';
import { GROUP_PREFIX } from './fields.js';

// What a member's URI cannot say goes in parameters of our own. They are percent-encoded, since version 3.0 has no
// escapes for parameters, and iOS misreads a semicolon in quotes.

const PARAMETERS = {
  name: 'X-UCS-NAME',
  address: 'X-UCS-ADDRESS',
  routingType: 'X-UCS-ROUTING-TYPE',
  mailboxType: 'X-UCS-MAILBOX-TYPE',
};

export function memberLine({ uid, address, name, routingType, mailboxType }: GroupMember): ContentLine {
  const parameter = (key: string, text: string | undefined): string =>
    text === undefined ? '' : `;${key}=${percentEncoded(text)}`;
  return {
    head:
      `${GROUP_PREFIX}MEMBER${parameter(PARAMETERS.name, name)}${parameter(PARAMETERS.routingType, routingType)}` +
      parameter(PARAMETERS.mailboxType, mailboxType) +
      parameter(PARAMETERS.address, uid === undefined ? undefined : address),
    value:
      uid === undefined
        ? `mailto:${percentEncoded(address ?? '')}`
        : `urn:uuid:${uid.replaceAll('\\', '\\\\').replace(/\r\n?|\n/g, '\\n')}`,
  };
}

/** Refuses a member whose text could not be stored. */
export function memberIn(line: ContentLine): GroupMember {
  const checked = (text: string | undefined): string | undefined => (text ? checkedText(text, 'It') : undefined);
  const own = (key: string): string | undefined => checked(unescape(parameterOf(line, key) ?? ''));
  const uri = splitEscaped(line.value, '').join('').trim();
  const name = own(PARAMETERS.name) ?? checked(parameterOf(line, 'X-CN') ?? parameterOf(line, 'CN'));
  const routingType = own(PARAMETERS.routingType);
  const [, scheme, rest = ''] = /^(mailto|sips?|tel|xmpp):(.*)$/is.exec(uri) ?? [];
  // Apple puts `urn:uuid:` even before a UID that has it already.
  if (scheme === undefined)
    return { uid: checked(bareUid(bareUid(uri))), address: own(PARAMETERS.address), name, routingType };
  const mailboxType = (['Mailbox', 'PublicDL'] as const).find((type) => type === own(PARAMETERS.mailboxType));
  if (scheme.toLowerCase() === 'mailto') return { address: checked(unescape(rest)), name, routingType, mailboxType };
  return { address: checked(uri), name, routingType: routingType ?? scheme.toUpperCase() };
}
