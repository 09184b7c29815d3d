import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Exported, ExportFormat, Skipped } from '../../../src/fronts/console/api.js';
import { request } from '../../server/request.js';
import { useAction } from '../../server/use-action.js';
import { Icon } from '../../ui/icon.js';
import { Panel } from '../../ui/layout.js';
import { Problem } from '../../ui/states.js';
import { announce } from '../../ui/toast.js';
import { Omissions } from './omissions.js';

const FORMATS: readonly { format: ExportFormat; name: string; about: string; file: string }[] = [
  { format: 'vcard', name: 'vCard', about: 'For phones and address books', file: 'contacts.vcf' },
  { format: 'csv', name: 'CSV', about: 'For Outlook and spreadsheets', file: 'contacts.csv' },
  {
    format: 'roaming',
    name: 'Roaming list',
    about: 'Every group and contact of the IM list',
    file: 'contact-list.xml',
  },
  { format: 'xep0227', name: 'XMPP roster', about: 'For Prosody and ejabberd', file: 'roster.xml' },
];

export function ExportPanel(): VNode {
  const { error, run } = useAction();
  const [leftOut, setLeftOut] = useState<readonly Skipped[]>([]);
  async function download(format: ExportFormat, file: string): Promise<void> {
    const exported = await request<Exported>(`export?format=${format}`);
    const href = URL.createObjectURL(new Blob([exported.text], { type: 'application/octet-stream' }));
    Object.assign(document.createElement('a'), { href, download: file }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    setLeftOut(exported.leftOut);
    announce(`Downloaded ${file}.`);
  }
  return (
    <Panel title="Export" about="Download your list. You are told what a format cannot hold.">
      <ul class="rows">
        {FORMATS.map(({ format, name, about, file }) => (
          <li key={format} class="row">
            <span class="who">
              <strong>{name}</strong>
              <span class="quiet">{about}</span>
            </span>
            <button type="button" aria-label={`Download ${name}`} onClick={() => run(() => download(format, file))}>
              <Icon name="download" />
              Download
            </button>
          </li>
        ))}
      </ul>
      <Problem error={error} />
      {leftOut.length > 0 && (
        <div class="body">
          <Omissions title="Left out of that file" items={leftOut} />
        </div>
      )}
    </Panel>
  );
}
