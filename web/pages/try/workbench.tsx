import type { VNode } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Example, SendResult, ValidationResult } from '../../../src/fronts/console/api.js';
import { request } from '../../server/request.js';
import { useAction } from '../../server/use-action.js';
import { useLoaded } from '../../server/use-loaded.js';
import { Icon } from '../../ui/icon.js';
import { Code, Panel } from '../../ui/layout.js';
import { Badge, Empty, Problem } from '../../ui/states.js';
import { indented, formatNumber } from '../../ui/format-text.js';
import { ConfirmSend, type Unconfirmed } from './confirm-send.js';
import { CurlDialog } from './curl-dialog.js';
import { Editor } from './editor.js';
import { Effects, isDestructive } from './effects.js';
import { previewOf } from './preview.js';

const TYPING_PAUSE_MS = 250;

function Reply({ sent }: { sent: SendResult }): VNode {
  const text = useMemo(() => indented(sent.body), [sent]);
  return (
    <div class="stack body">
      <p class="outcome" role="status">
        <Badge tone={sent.responseCode === 'NoError' ? 'good' : 'bad'}>{sent.responseCode}</Badge>
        <span class="quiet">
          HTTP {sent.status}, {formatNumber(sent.ms)} ms
        </span>
      </p>
      {sent.cause && <p>{sent.cause}</p>}
      <Code label="Reply envelope" text={text} />
    </div>
  );
}

export function Workbench({ example, user, endpoint }: { example: Example; user: string; endpoint: string }): VNode {
  const [text, setText] = useState(example.envelope);
  const [sent, setSent] = useState<SendResult>();
  const [showsCurl, setShowsCurl] = useState(false);
  const [unconfirmed, setUnconfirmed] = useState<Unconfirmed>();
  const sending = useAction();
  // A call that waits must not outlive the page that made it.
  const waiting = useRef<AbortController>(undefined);
  const stop = (): void =>
    waiting.current?.abort(new Error('You stopped waiting. What the call had done by then stays done.'));
  useEffect(() => stop, []);
  const checked = useLoaded(
    async (signal) => ({ text, ...(await request<ValidationResult>('validate', { body: text, signal })) }),
    text,
    TYPING_PAUSE_MS,
  );
  const previewed = useLoaded(async (signal) => ({ text, ...(await previewOf(text, signal)) }), text, TYPING_PAUSE_MS);
  async function sendEnvelope(envelope: string, isConfirmed: boolean): Promise<void> {
    const { signal } = (waiting.current = new AbortController());
    if (!isConfirmed) {
      // Previews again, since the preview beside the editor may predate the latest edit or a change to the mailbox.
      const preview = await previewOf(envelope, signal);
      if (isDestructive(preview)) {
        setUnconfirmed({ envelope, preview });
        return;
      }
    }
    setSent(undefined);
    setSent(await request<SendResult>('send', { body: envelope, signal }).finally(previewed.reload));
  }
  const send = (): void => sending.run(() => sendEnvelope(text, false));
  const isValid = checked.value?.text === text && !checked.value.problem;
  const buttons = [
    <button type="button" onClick={() => setShowsCurl(true)}>
      Copy as curl
    </button>,
    <button type="button" class="primary" aria-disabled={sending.busy} aria-keyshortcuts="Control+Enter" onClick={send}>
      Send
    </button>,
  ];
  return (
    <div class="columns">
      <Panel title="Request" about={isValid ? 'Valid under the schema' : 'Checked as you type'} actions={buttons}>
        {example.lacking.length > 0 && text.includes('MISSING') && (
          <div class="notice warn">
            <Icon name="alert" />
            <p>
              This call needs {example.lacking.join(' and ')}. Add what is missing and pick the operation again, or
              replace MISSING yourself.
            </p>
          </div>
        )}
        <Editor text={text} problem={checked.value?.problem} onEdit={setText} onSend={send} />
        <div aria-live="polite">{previewed.value?.text === text && <Effects preview={previewed.value} />}</div>
        <Problem error={checked.error ?? previewed.error} />
      </Panel>
      <Panel title="Reply" about="As a SOAP client would get it">
        <Problem error={sending.error} />
        {sending.busy ? (
          <div class="loading stack">
            <p role="status">Waiting for the reply. A stream shows when it ends.</p>
            <p>
              <button type="button" onClick={stop}>
                Stop waiting
              </button>
            </p>
          </div>
        ) : sent ? (
          <Reply sent={sent} />
        ) : (
          <Empty icon="code" title={sending.error ? 'No reply' : 'Nothing sent yet'}>
            <p>Choose Send, or press Ctrl+Enter. The call is real, so Send asks before it deletes or overwrites.</p>
          </Empty>
        )}
      </Panel>
      {unconfirmed && (
        <ConfirmSend
          {...unconfirmed}
          onConfirm={() => sending.run(() => sendEnvelope(unconfirmed.envelope, true))}
          onClose={() => setUnconfirmed(undefined)}
        />
      )}
      {showsCurl && <CurlDialog user={user} endpoint={endpoint} envelope={text} onClose={() => setShowsCurl(false)} />}
    </div>
  );
}
