import type { VNode } from 'preact';
import { useState } from 'preact/hooks';

/** The clipboard is closed to a page that came over plain HTTP from another machine, so the text is always on show too. */
export function CopyButton({ text }: { text: string }): VNode {
  const [words, setWords] = useState('Copy');
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setWords('Copied');
    } catch {
      setWords('Select the text and copy it');
    }
  }
  return (
    <button type="button" class="primary" aria-live="polite" onClick={() => void copy()}>
      {words}
    </button>
  );
}
