import { addressKey, domainPart, isDomainName, isSmtpAddress, parseImAddress } from '../../address.js';
import { Refusal } from '../../refusal.js';
import { checkedArgument } from '../../text.js';
import type { MemberType, Network } from './manifest.js';

export interface Member {
  readonly type: MemberType;
  /** The address of a user or the name of a domain, in its one spelling. Empty for the other types. */
  readonly value: string;
}

export interface Membership extends Member {
  readonly container: number;
}

/**
 * Addresses that differ only in these schemes, a port or parameters are one person, so that a block holds for every
 * spelling.
 */
export const EQUIVALENT_SCHEMES = ['sip', 'sips', 'smtp', 'mailto'];
const PERSON_ADDRESS = new RegExp(`^(?:(?:${EQUIVALENT_SCHEMES.join('|')}):)?([^@:]+@[^:;?]+)(?:[:;?].*)?$`);

/** Equal for all spellings of a person's address. For a user of this store it is their mailbox key. It never throws. */
export function personKey(address: string): string {
  const key = addressKey(address);
  const person = PERSON_ADDRESS.exec(key)?.[1] ?? '';
  // Any other address keeps its scheme, so that a client can send it back as it was listed.
  return isSmtpAddress(person) ? person : key;
}

export function userMember(address: string): Member {
  return { type: 'user', value: personKey(parseImAddress(address, 'The member', 'member').key) };
}

export function parseMember(type: MemberType, given = ''): Member {
  const text = checkedArgument('member', given.trim(), 'The member');
  const needsValue = type === 'user' || type === 'domain';
  if (needsValue === (text === '')) {
    const rule = needsValue ? 'needs a Value' : 'takes no Value';
    throw new Refusal('invalid', `A member of the type ${type} ${rule}.`, { field: text ? 'member' : 'memberType' });
  }
  if (type === 'user') return userMember(text);
  const value = addressKey(text).replace(/^@/, '');
  if (type === 'domain' && !isDomainName(value))
    throw new Refusal('invalid', `The member "${text}" is not a domain such as example.com.`, { field: 'member' });
  return { type, value };
}

export function memberName({ type, value }: Member): string {
  return value ? `${type} ${value}` : type;
}

/** The container members that match a user of this store, from the most specific to the least. */
export function membersFor(address: string, network: Network): Member[] {
  const value = addressKey(address);
  return [
    { type: 'user', value },
    { type: 'domain', value: domainPart(value) },
    { type: network, value: '' },
    { type: 'everyone', value: '' },
  ];
}
