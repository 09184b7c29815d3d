import { operation } from './operation.js';
import { TRANSFER_PATHS, transferItems } from './requests/item-transfer.js';

/** Moves each contact to a book or to the trash. */
export const moveItem = operation('MoveItem', (call) => transferItems(call, true)).withPaths(TRANSFER_PATHS);
