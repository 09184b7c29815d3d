import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Icon } from '../../ui/icon.js';

/** Takes a file that is dropped anywhere on the page, which the browser would otherwise open. True while one hovers. */
export function useDrops(onFile: (file: File) => void): boolean {
  const [over, setOver] = useState(false);
  useEffect(() => {
    const controller = new AbortController();
    function handle(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setOver(event.type === 'dragover');
      const file = event.dataTransfer.files[0];
      if (event.type === 'drop' && file) onFile(file);
    }
    for (const type of ['dragover', 'dragleave', 'drop'] as const)
      addEventListener(type, handle, { signal: controller.signal });
    return () => controller.abort();
  }, []);
  return over;
}

export function DropZone({ over, onFile }: { over: boolean; onFile: (file: File | undefined) => void }): VNode {
  return (
    <label class={`drop ${over ? 'over' : ''}`}>
      <Icon name="upload" />
      <strong>Drop a file here, or choose one</strong>
      <span class="quiet">vCard, CSV, a Lync export, a roaming list or an XMPP roster, up to 16 MiB</span>
      <input type="file" class="unseen" onChange={({ currentTarget }) => onFile(currentTarget.files?.[0])} />
    </label>
  );
}
