import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Imported } from '../../../src/fronts/console/api.js';
import { request } from '../../server/request.js';
import { useAction } from '../../server/use-action.js';
import { useLoaded } from '../../server/use-loaded.js';
import { Select } from '../../ui/fields.js';
import { Icon } from '../../ui/icon.js';
import { Panel } from '../../ui/layout.js';
import { Loading, Problem } from '../../ui/states.js';
import { announce } from '../../ui/toast.js';
import { DropZone, useDrops } from './drop-zone.js';
import { changesAnything, ImportReport } from './import-report.js';

const MAX_UPLOAD_BYTES = 2 ** 24;
const TARGETS = [
  ['', 'The contact list'],
  ['&addressBook', 'Only the address book'],
] as const;
const DATE_ORDERS = [
  ['', 'Tell from the file'],
  ['&dateOrder=dmy', 'Day first'],
  ['&dateOrder=mdy', 'Month first'],
] as const;

async function upload(file: File, options: string, signal?: AbortSignal): Promise<Imported> {
  if (file.size > MAX_UPLOAD_BYTES)
    throw new Error('The file is over 16 MiB. The operator can take it in with ucs import.');
  // Read first, since a failure within fetch looks like a lost connection.
  const body = await file.arrayBuffer().catch((cause: unknown) => {
    throw new Error('That cannot be read. It is a folder, or has changed since you chose it.', { cause });
  });
  return request(`import?name=${encodeURIComponent(file.name)}${options}`, { body, signal });
}

function Preview({
  file,
  options,
  onDone,
  onCancel,
}: {
  file: File;
  options: string;
  onDone: (imported: Imported) => void;
  onCancel: () => void;
}): VNode {
  const { value: preview, error, reload } = useLoaded((signal) => upload(file, `${options}&preview`, signal));
  const importing = useAction();
  const hasChanges = preview && changesAnything(preview);
  return (
    <>
      {preview ? <ImportReport imported={preview} /> : !error && <Loading what="the preview" />}
      <Problem error={error} retry={reload} />
      <Problem error={importing.error} />
      {preview?.outcomes.every(({ refused }) => refused === undefined) && (
        <p role="status">{hasChanges ? 'Nothing has changed yet.' : 'There is nothing to add from this file.'}</p>
      )}
      <div class="actions">
        {hasChanges && (
          <button
            type="button"
            class="primary"
            aria-disabled={importing.busy}
            onClick={() => importing.run(() => upload(file, options).then(onDone))}
          >
            {importing.busy ? 'Importing…' : 'Import'}
          </button>
        )}
        <button type="button" onClick={onCancel}>
          Choose another file
        </button>
      </div>
    </>
  );
}

/** One file, from its preview to its report. */
function FileImport({ file, onLeave }: { file: File; onLeave: () => void }): VNode {
  const [target, setTarget] = useState('');
  const [dateOrder, setDateOrder] = useState('');
  const [done, setDone] = useState<Imported>();
  function finish(imported: Imported): void {
    setDone(imported);
    // The user may have gone on to another file or page.
    if (changesAnything(imported)) announce(`Imported ${file.name}.`);
  }
  return (
    <>
      <h3>{file.name}</h3>
      {!done && (
        <>
          <div class="pair">
            <Select label="Put it in" options={TARGETS} onChoose={setTarget} />
            {/\.(csv|tsv|txt)$/i.test(file.name) && (
              <Select label="Dates such as 01/02/1990" options={DATE_ORDERS} onChoose={setDateOrder} />
            )}
          </div>
          <Preview
            key={target + dateOrder}
            file={file}
            options={target + dateOrder}
            onDone={finish}
            onCancel={onLeave}
          />
        </>
      )}
      {done && (
        <>
          {changesAnything(done) && (
            <div class="notice good" role="status">
              <Icon name="check" />
              <p>
                Imported. <a href="#contacts">See your contacts</a>
              </p>
            </div>
          )}
          <ImportReport imported={done} />
          <div class="actions">
            <button type="button" onClick={onLeave}>
              Import another file
            </button>
          </div>
        </>
      )}
    </>
  );
}

export function ImportPanel(): VNode {
  const [file, setFile] = useState<File>();
  const over = useDrops(setFile);
  return (
    <Panel title="Import" about="You see what it would add before anything changes. Nothing is removed or overwritten.">
      <div class="stack body">
        {file ? (
          <FileImport key={file} file={file} onLeave={() => setFile(undefined)} />
        ) : (
          <DropZone over={over} onFile={setFile} />
        )}
      </div>
    </Panel>
  );
}
