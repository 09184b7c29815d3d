import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Imported } from '../../../src/console/api.js';
import { request } from '../../server/request.js';
import { useAction } from '../../server/use-action.js';
import { useLoaded } from '../../server/use-loaded.js';
import { Select } from '../../ui/fields.js';
import { Icon } from '../../ui/icon.js';
import { Panel } from '../../ui/layout.js';
import { Loading, Problem } from '../../ui/states.js';
import { changesAnything, ImportReport } from './import-report.js';

const LARGEST = 2 ** 24;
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
  if (file.size > LARGEST) throw new Error('The file is over 16 MiB. The operator can take it in with ucs import.');
  return request(`import?name=${encodeURIComponent(file.name)}${options}`, { body: file, signal });
}

function DropZone({ onFile }: { onFile: (file: File | undefined) => void }): VNode {
  const [over, setOver] = useState(false);
  const hover = (event: DragEvent, isOver: boolean): void => {
    event.preventDefault();
    setOver(isOver);
  };
  return (
    <label
      class={`drop ${over ? 'over' : ''}`}
      onDragOver={(event) => hover(event, true)}
      onDragLeave={(event) => hover(event, false)}
      onDrop={(event) => {
        hover(event, false);
        onFile(event.dataTransfer?.files[0]);
      }}
    >
      <Icon name="upload" />
      <strong>Drop a file here, or choose one</strong>
      <span class="quiet">vCard, CSV, a Lync export, a roaming list or an XMPP roster, up to 16 MiB</span>
      <input type="file" class="unseen" onChange={({ currentTarget }) => onFile(currentTarget.files?.[0])} />
    </label>
  );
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
  const { value: preview, error } = useLoaded((signal) => upload(file, `${options}&preview`, signal));
  const importing = useAction();
  const worthIt = preview && changesAnything(preview);
  return (
    <>
      {preview ? <ImportReport imported={preview} /> : !error && <Loading what="the preview" />}
      <Problem error={error ?? importing.error} />
      {preview && (
        <p role="status">{worthIt ? 'Nothing has changed yet.' : 'There is nothing to add from this file.'}</p>
      )}
      <div class="actions">
        {worthIt && (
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

export function ImportPanel(): VNode {
  const [file, setFile] = useState<File>();
  const [target, setTarget] = useState('');
  const [dateOrder, setDateOrder] = useState('');
  const [done, setDone] = useState<Imported>();
  function choose(chosen?: File): void {
    setFile(chosen);
    setDone(undefined);
    setDateOrder('');
  }
  return (
    <Panel title="Import" about="You see what it would add before anything changes. Nothing is removed or overwritten.">
      <div class="stack body">
        {!file && <DropZone onFile={choose} />}
        {file && <h3>{file.name}</h3>}
        {file && !done && (
          <>
            <div class="pair">
              <Select label="Put it in" options={TARGETS} initial={target} onChoose={setTarget} />
              {/\.(csv|tsv|txt)$/i.test(file.name) && (
                <Select label="Dates such as 01/02/1990" options={DATE_ORDERS} onChoose={setDateOrder} />
              )}
            </div>
            <Preview
              key={target + dateOrder}
              file={file}
              options={target + dateOrder}
              onDone={setDone}
              onCancel={() => choose()}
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
              <button type="button" onClick={() => choose()}>
                Import another file
              </button>
            </div>
          </>
        )}
      </div>
    </Panel>
  );
}
