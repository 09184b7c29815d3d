import type { Disposal } from '../../../../domain/book/moves.js';
import type { DisposalType } from '../../../../formats/contract/types.generated.js';

export const DISPOSALS: Readonly<Record<DisposalType, Disposal>> = {
  HardDelete: 'hard',
  SoftDelete: 'recoverable',
  MoveToDeletedItems: 'trash',
};
