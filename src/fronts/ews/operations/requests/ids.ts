import type { BookMailbox, Mailbox } from '../../../../domain/mailbox.js';
import { Refusal } from '../../../../domain/refusal.js';
import type { ItemIdType } from '../../../../formats/contract/types.generated.js';

export function itemIn({ ids }: BookMailbox, { Id }: ItemIdType): { kind: 'contact' | 'group'; id: string } {
  const { kind, id } = ids.parse(Id, 'item');
  if (kind === 'contact' || kind === 'group') return { kind, id };
  throw kind === 'folder'
    ? new Refusal('invalid', "The id is a folder's, not an item's.", {
        code: 'ErrorCannotUseFolderIdForItemId',
        field: 'item',
      })
    : new Refusal('invalid', "The id is not an item's. For a persona, use the SourceId of its Attribution.", {
        code: 'ErrorInvalidId',
        field: 'item',
      });
}

/** Like `itemIn`, for what a group of the IM list cannot do. */
export function contactIn(mailbox: BookMailbox, itemId: ItemIdType, messageForGroup: string): string {
  const { kind, id } = itemIn(mailbox, itemId);
  if (kind === 'contact') return id;
  throw new Refusal('invalid', messageForGroup, { code: 'ErrorInvalidOperation', field: 'item' });
}

export function subscriptionIn({ ids }: Mailbox, text: string): string {
  try {
    const { kind, id } = ids.parse(text.trim(), 'subscription');
    if (kind === 'subscription') return id;
  } catch (error) {
    if (error instanceof Refusal && error.code === 'ErrorNonExistentMailbox') {
      throw new Refusal(
        'not-found',
        "The subscription is not this mailbox's. Act for the same mailbox as in Subscribe.",
        { code: 'ErrorSubscriptionNotFound', field: 'subscription' },
      );
    }
  }
  throw new Refusal('invalid', 'The subscription id is malformed.', {
    code: 'ErrorInvalidSubscription',
    field: 'subscription',
  });
}

export function contactId({ ids }: Mailbox, { Id }: ItemIdType): string {
  return ids.decode('contact', Id);
}

export function groupId({ ids }: Mailbox, { Id }: ItemIdType): string {
  return ids.decode('group', Id);
}
