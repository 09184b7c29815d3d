import { operation } from './operation.js';
import { TRANSFER_PATHS, transferItems } from './requests/item-transfer.js';

/** Copies each contact to a book. */
export const copyItem = operation('CopyItem', (call) =>
  transferItems(call, (moves, contact, folderId) => moves.copyAll([contact], folderId)),
).withPaths(TRANSFER_PATHS);
