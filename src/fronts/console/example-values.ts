import type { Scope } from '../../core/calls/scope.js';
import { isPersonalGroup } from '../../domain/book/group-members.js';
import { cultureFor } from '../../domain/culture.js';
import type { IdKind } from '../../domain/ids.js';

/** Values from the user's mailbox to fill example requests with. An id is undefined if the mailbox has no such item. */
export interface ExampleValues {
  readonly address: string;
  readonly version: number;
  readonly noteVersion: number;
  readonly ids: Readonly<Record<ExampleIdKind, string | undefined>>;
}

export type ExampleIdKind =
  | 'a contact'
  | 'a persona'
  | 'a group of your own'
  | 'a distribution group'
  | 'a contact in the address book'
  | 'a contact with a photo'
  | 'a book of your own'
  | 'a distribution list in the directory'
  | 'a pull subscription'
  | 'a watermark'
  | 'a streaming subscription'
  | 'an endpoint'
  | 'a subscriber';

export async function exampleValuesOf({ mailbox, privacy, directory }: Scope): Promise<ExampleValues> {
  const { list, endpoints, subscribers, instances } = await privacy.ownState();
  const [items, { books }] = await mailbox.withView(
    cultureFor('en'),
    async (view) => [await view.contactsIn('contacts').pageAfter('', 100), await view.folders()] as const,
  );
  const bookContact = items.find(({ contactFields }) => !isPersonalGroup(contactFields));
  const pictured = items.find(({ contactFields }) => contactFields.PhotoId !== undefined);
  const subscriptions = await mailbox.subscriptions.live();
  const [pull, stream] = (['pull', 'streaming'] as const).map((wanted) =>
    subscriptions.find(({ kind }) => kind === wanted),
  );
  const idOf = (kind: IdKind, item: { id: string } | undefined): string | undefined =>
    item && mailbox.ids.encode(kind, item.id);
  const groupOf = (wanted: string): string | undefined =>
    idOf(
      'group',
      list.groups.find(({ kind }) => kind === wanted),
    );
  return {
    address: mailbox.address,
    version: list.head.version,
    noteVersion:
      instances.find(({ category, container, instance }) => category === 'note' && container === 200 && instance === 0)
        ?.version ?? 0,
    ids: {
      'a contact': idOf('contact', list.contacts[0]),
      'a persona': idOf('persona', list.contacts[0]),
      'a group of your own': groupOf('user'),
      'a distribution group': groupOf('distribution'),
      'a contact in the address book': idOf('contact', bookContact),
      'a contact with a photo': pictured && mailbox.ids.attachmentOf(pictured.contact),
      'a book of your own': idOf(
        'folder',
        books.find(({ isWellKnown }) => !isWellKnown),
      ),
      'a distribution list in the directory': await directory.firstDistributionList(),
      'a pull subscription': idOf('subscription', pull),
      'a watermark': pull?.watermark,
      'a streaming subscription': idOf('subscription', stream),
      'an endpoint': endpoints[0]?.id,
      'a subscriber': subscribers[0]?.address,
    },
  };
}
