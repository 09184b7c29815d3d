import type { ComponentChildren, VNode } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { messageOf } from '../server/request.js';
import { useAction } from '../server/use-action.js';
import { FormValues } from './fields.js';
import { Icon } from './icon.js';
import { Problem } from './states.js';
import { announce } from './toast.js';

interface DialogProps {
  readonly title: string;
  readonly onClose: () => void;
  readonly children?: ComponentChildren;
}

/** The browser's own modal, which holds the focus, closes on Escape and gives the focus back. */
export function Dialog({ title, onClose, children }: DialogProps): VNode {
  const element = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    dialog?.querySelector<HTMLElement>('form :is(input, textarea, button)')?.focus();
    return () => dialog?.close();
  }, []);
  return (
    <dialog ref={element} aria-labelledby={id} onCancel={onClose}>
      <div class="dialog-head">
        <h2 id={id}>
          <bdi>{title}</bdi>
        </h2>
        <button type="button" class="plain" aria-label="Close" onClick={onClose}>
          <Icon name="close" />
        </button>
      </div>
      {children}
    </dialog>
  );
}

interface FormProps extends DialogProps {
  /** The words on the button. */
  readonly verb: string;
  readonly dangerous?: boolean;
  /** If it fails, the dialog stays open with the cause and with what was typed. */
  readonly onSubmit: (entries: FormValues) => Promise<unknown>;
}

export function FormDialog({ title, verb, dangerous, onSubmit, onClose, children }: FormProps): VNode {
  const { busy, error, run } = useAction();
  const form = useRef<HTMLFormElement>(null);
  // The dialog may have been closed before a slow reply. It must then not close another dialog, nor hide a failure.
  async function submit(entries: FormValues): Promise<void> {
    try {
      await onSubmit(entries);
      if (form.current) onClose();
    } catch (failure) {
      if (form.current) throw failure;
      announce(`That did not go through. ${messageOf(failure)}`);
    }
  }
  return (
    <Dialog title={title} onClose={onClose}>
      <form
        ref={form}
        class="stack"
        onSubmit={(event) => {
          event.preventDefault();
          const entries = new FormValues(event.currentTarget);
          run(() => submit(entries));
        }}
      >
        {children}
        <Problem error={error} />
        <div class="actions end">
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button type="submit" class={dangerous ? 'danger' : 'primary'} aria-disabled={busy}>
            {verb}
          </button>
        </div>
      </form>
    </Dialog>
  );
}
