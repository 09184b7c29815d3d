import { operation } from './operation.js';
import { TRANSFER_PATHS, transferItems } from './requests/item-transfer.js';

/** Copies each contact to a book. */
export const copyItem = operation('CopyItem', (call) => transferItems(call, false)).withPaths(TRANSFER_PATHS);
