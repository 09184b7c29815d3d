import { additive, destructive, type Effect, effectsOn, quoted } from '../effect.js';
import type { FolderTree } from './folder-tree.js';

/** How the books of two states of a mailbox differ. */
export function bookEffects(before: FolderTree, after: FolderTree): Effect[] {
  return before.all
    .filter(({ isWellKnown }) => !isWellKnown)
    .flatMap(({ id, name, parentId }) => {
      const current = after.find(id);
      const subject = `The book ${quoted(before.pathOf(id))}`;
      if (!current) return effectsOn(subject, [destructive('is deleted')]);
      const move = `moves to ${quoted(after.pathOf(id))}`;
      return effectsOn(subject, [
        current.parentId === parentId
          ? current.name !== name && destructive(`is renamed ${quoted(current.name)}`)
          : (after.isInTrash(id) ? destructive : additive)(move),
      ]);
    });
}
