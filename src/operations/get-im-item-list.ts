import { viewList } from '../contacts/list-view.js';
import { operation } from './operation.js';
import { imItemList } from './shapes/im-item-list.js';

/** Returns the whole list. */
export const getImItemList = operation(
  'GetImItemList',
  async ({ request, mailbox, culture }) => {
    const view = viewList(await mailbox.read(), culture);
    return { ImItemList: imItemList(mailbox.ids, view, request.ExtendedProperties) };
  },
  { dependsOnlyOnList: true },
);
