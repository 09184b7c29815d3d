import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { PastCall } from '../../../src/fronts/console/api.js';
import { request } from '../../server/request.js';
import { useLoaded } from '../../server/use-loaded.js';
import { Dialog } from '../../ui/dialog.js';
import { Code, DetailList, Page, Panel } from '../../ui/layout.js';
import { Badge, Empty, Loading, Problem } from '../../ui/states.js';
import { counted, indented, formatNumber } from '../../ui/format-text.js';

const wasDropped = ({ status, answered }: PastCall): boolean => status === undefined && !answered;

const succeeded = (call: PastCall): boolean => call.responseCode === 'NoError' && !wasDropped(call);
const titleOf = ({ operation }: PastCall): string => operation ?? 'Unknown operation';
const outcomeOf = (call: PastCall): string =>
  wasDropped(call) ? 'Connection dropped' : (call.responseCode ?? `HTTP ${call.status ?? ''}`);
const duration = ({ ms }: PastCall): string =>
  ms < 1000 ? `${ms < 10 ? ms.toFixed(1) : formatNumber(Math.round(ms))} ms` : `${(ms / 1000).toFixed(1)} s`;

function CallDetails({
  call,
  keepsBodies,
  onClose,
}: {
  call: PastCall;
  keepsBodies: boolean;
  onClose: () => void;
}): VNode {
  const facts = {
    Outcome: outcomeOf(call),
    Cause: call.cause,
    'HTTP status': call.status,
    Ended: new Date(call.at).toLocaleString(),
    Took: duration(call),
    Mailbox: call.mailbox,
    From: `${call.source}, by ${call.via}`,
    'Request id': call.requestId,
  };
  return (
    <Dialog title={titleOf(call)} onClose={onClose}>
      <div class="stack">
        <DetailList facts={facts} />
        {call.request !== undefined && [<h3>Request</h3>, <Code label="Request" text={indented(call.request)} />]}
        {call.reply !== undefined && [<h3>Reply</h3>, <Code label="Reply" text={indented(call.reply)} />]}
        {!keepsBodies && (
          <p class="quiet">
            Requests and replies are not kept. The operator can turn that on with <code>--keep-bodies</code>.
          </p>
        )}
      </div>
    </Dialog>
  );
}

export function CallsPage({ keepsBodies }: { keepsBodies: boolean }): VNode {
  const { value: calls, error, reload } = useLoaded((signal) => request<PastCall[]>('calls', { signal }));
  const [onlyRefused, setOnlyRefused] = useState(false);
  const [open, setOpen] = useState<PastCall>();
  const refused = calls?.filter((call) => !succeeded(call)) ?? [];
  const shown = onlyRefused ? refused : (calls ?? []);
  const refresh = (
    <button type="button" onClick={reload}>
      Refresh
    </button>
  );
  const filter = (
    <label class="choice">
      <input
        type="checkbox"
        checked={onlyRefused}
        onChange={({ currentTarget }) => setOnlyRefused(currentTarget.checked)}
      />
      Only refused
    </label>
  );
  return (
    <Page
      title="Calls"
      about="What your clients have sent in the last day, and why a call was refused."
      actions={refresh}
    >
      <Problem error={error} retry={reload} />
      {!calls && !error && <Loading what="your calls" />}
      {calls && (
        <Panel
          title="Recent calls"
          about={
            <span role="status">{`${counted(calls.length, 'call')}, ${formatNumber(refused.length)} refused`}</span>
          }
          actions={calls.length > 0 && filter}
        >
          {shown.length === 0 && (
            <Empty icon="pulse" title={calls.length > 0 ? 'None was refused' : 'No calls yet'}>
              <p>
                Point a client at this server, or <a href="#try">send a call yourself</a>. Then choose Refresh.
              </p>
            </Empty>
          )}
          <ul class="rows" aria-label="Calls">
            {shown.map((call) => (
              <li key={call.requestId}>
                <button type="button" class="row call" onClick={() => setOpen(call)}>
                  <time class="quiet">{new Date(call.at).toLocaleTimeString()}</time>
                  <strong>{titleOf(call)}</strong>
                  <Badge tone={succeeded(call) ? 'good' : 'bad'}>{outcomeOf(call)}</Badge>
                  <span class="took quiet">
                    {call.via}, {duration(call)}
                  </span>
                  {call.cause && <span class="cause">{call.cause}</span>}
                </button>
              </li>
            ))}
          </ul>
        </Panel>
      )}
      {open && <CallDetails call={open} keepsBodies={keepsBodies} onClose={() => setOpen(undefined)} />}
    </Page>
  );
}
