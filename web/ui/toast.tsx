import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';

const SHOWN_MS = 4000;
let show: (message: string) => void = () => undefined;

/** Says that something is done, on screen and to a screen reader. */
export function announce(message: string): void {
  show(message);
}

export function Toast(): VNode {
  const [shown, setShown] = useState<{ message: string }>();
  show = (message) => setShown({ message });
  useEffect(() => {
    const timer = setTimeout(() => setShown(undefined), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [shown]);
  return (
    <div class="toast" role="status">
      {shown && <p>{shown.message}</p>}
    </div>
  );
}
