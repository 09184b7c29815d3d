import type { VNode } from 'preact';
import { CopyButton } from '../../ui/copy-button.js';
import { Dialog } from '../../ui/dialog.js';
import { Code } from '../../ui/layout.js';

const quoted = (text: string): string => `'${text.replaceAll("'", String.raw`'\''`)}'`;

export function CurlDialog({
  user,
  endpoint,
  envelope,
  onClose,
}: {
  user: string;
  endpoint: string;
  envelope: string;
  onClose: () => void;
}): VNode {
  const command = [
    `curl -g -u ${quoted(user)} ${quoted(endpoint)}`,
    "-H 'Content-Type: text/xml; charset=utf-8'",
    `--data-raw ${quoted(envelope)}`,
  ].join(' \\\n  ');
  return (
    <Dialog title="This call as curl" onClose={onClose}>
      <div class="stack">
        <p>Paste it into a POSIX shell. curl asks for your password.</p>
        <Code label="Command" text={command} />
        <div class="actions end">
          <CopyButton text={command} />
        </div>
      </div>
    </Dialog>
  );
}
