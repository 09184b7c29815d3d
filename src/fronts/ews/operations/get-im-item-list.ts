import { viewList } from '../../../domain/list/list-view.js';
import { operation } from './operation.js';
import { imItemList } from './shapes/im-item-list.js';
import { forPersonas } from './shapes/trimmers.js';

/** Returns the whole list. */
export const getImItemList = operation(
  'GetImItemList',
  async (call) => {
    const { request, privacy, culture, budget, cacheable } = call;
    const { list, cards, stamp } = await privacy.visibleList(forPersonas(budget, request.ExtendedProperties));
    if (cacheable) cacheable.stamp = stamp;
    return { ImItemList: imItemList(call, viewList(list, culture), cards, request.ExtendedProperties) };
  },
  { dependsOnlyOnList: true },
);
