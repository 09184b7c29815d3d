import type { VNode } from 'preact';
import { Page } from '../../ui/layout.js';
import { ExportPanel } from './export-panel.js';
import { ImportPanel } from './import-panel.js';

export function TransferPage(): VNode {
  return (
    <Page title="Import and export" about="Bring contacts into your own mailbox, or take them with you.">
      <div class="columns uneven">
        <ImportPanel />
        <ExportPanel />
      </div>
    </Page>
  );
}
