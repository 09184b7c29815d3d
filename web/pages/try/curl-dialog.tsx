import type { VNode } from 'preact';
import { useLoaded } from '../../server/use-loaded.js';
import { CopyButton } from '../../ui/copy-button.js';
import { Dialog } from '../../ui/dialog.js';
import { Code } from '../../ui/layout.js';
import { Loading, Problem } from '../../ui/states.js';
import { Effects } from './effects.js';
import { previewOf } from './preview.js';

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
  const { value: preview, error, reload } = useLoaded((signal) => previewOf(envelope, signal));
  const command = [
    `curl -g -u ${quoted(user)} ${quoted(endpoint)}`,
    "-H 'Content-Type: text/xml; charset=utf-8'",
    `--data-raw ${quoted(envelope)}`,
  ].join(' \\\n  ');
  return (
    <Dialog title="This call as curl" onClose={onClose}>
      {(preview ?? error) ? (
        <div class="stack">
          <p>Paste it into a POSIX shell. curl asks for your password, and then sends with no further question.</p>
          {preview && <Effects preview={preview} />}
          <Problem error={error && `What this call would change is not known. ${error}`} retry={reload} />
          <Code label="Command" text={command} />
          <div class="actions end">
            <CopyButton text={command} />
          </div>
        </div>
      ) : (
        <Loading what="what the call would change" />
      )}
    </Dialog>
  );
}
