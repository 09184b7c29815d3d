import { viewList } from '../../../domain/list/list-view.js';
import { operation } from './operation.js';
import { imItemList } from './shapes/im-item-list.js';

/** Returns the whole list. */
export const getImItemList = operation(
  'GetImItemList',
  async (call) => {
    const { request, mailbox, culture } = call;
    const view = viewList(await mailbox.read(), culture);
    return { ImItemList: await imItemList(call, view, request.ExtendedProperties) };
  },
  { dependsOnlyOnList: true },
);
