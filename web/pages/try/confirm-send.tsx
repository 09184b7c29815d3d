import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Preview } from '../../../src/fronts/console/api.js';
import { FormDialog } from '../../ui/dialog.js';
import { Effects, isDestructive } from './effects.js';
import { previewOf } from './preview.js';

export interface Unconfirmed {
  readonly envelope: string;
  readonly preview: Preview;
}

interface Props extends Unconfirmed {
  readonly onConfirm: () => void;
  readonly onClose: () => void;
}

export function ConfirmSend({ envelope, preview, onConfirm, onClose }: Props): VNode {
  const [shown, setShown] = useState(preview);
  const [closed] = useState(() => new AbortController());
  useEffect(() => () => closed.abort(new Error('You cancelled it before it was sent.')), []);
  // Previews again, since another client may have changed the mailbox while this dialog was open.
  async function confirm(): Promise<void> {
    const current = await previewOf(envelope, closed.signal);
    if (isDestructive(current) && JSON.stringify(current) !== JSON.stringify(shown)) {
      setShown(current);
      throw new Error('The mailbox has changed, so nothing was sent. Check what the call would do now.');
    }
    onConfirm();
  }
  return (
    <FormDialog title="Send this call?" verb="Send" dangerous onSubmit={confirm} onClose={onClose}>
      <Effects preview={shown} />
      <p>The console cannot undo it.</p>
    </FormDialog>
  );
}
