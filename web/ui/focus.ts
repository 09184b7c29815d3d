const STEPS: Readonly<Record<string, number>> = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 };

/** Moves among the buttons of a list by the arrow keys, Home and End. */
export function moveFocus(event: KeyboardEvent): void {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  const buttons = Array.from((event.currentTarget as HTMLElement).querySelectorAll('button'));
  const stepped = buttons.indexOf(event.target as HTMLButtonElement) + (STEPS[event.key] ?? NaN);
  const next = buttons[{ Home: 0, End: buttons.length - 1 }[event.key] ?? stepped];
  if (!next) return;
  event.preventDefault();
  next.focus();
}

/** Where the focus may go if `element` leaves the page, best first. */
function focusFallbacks(element: HTMLElement): (HTMLElement | null | undefined)[] {
  const row = element.closest('li');
  return [
    element,
    row?.nextElementSibling?.querySelector('button'),
    row?.previousElementSibling?.querySelector('button'),
    element.closest('.panel')?.querySelector('h2'),
  ];
}

/**
 * A browser drops the focus when the focused element is removed. This moves it to the nearest element within `root`,
 * until the returned function is called.
 */
export function keepFocus(root: HTMLElement): () => void {
  let focused: HTMLElement | undefined;
  let fallbacks: ReturnType<typeof focusFallbacks> = [];
  function onFocusIn(event: FocusEvent): void {
    focused = event.target as HTMLElement;
    if (!focused.closest('dialog')) fallbacks = focusFallbacks(focused);
  }
  const observer = new MutationObserver(() => {
    if (focused?.isConnected !== false || document.activeElement !== document.body) return;
    const dialog = Array.from(root.querySelectorAll('dialog[open]')).at(-1);
    const fallback = dialog ? dialog.querySelector('button') : fallbacks.find((candidate) => candidate?.isConnected);
    (fallback ?? root).focus({ preventScroll: true });
  });
  root.addEventListener('focusin', onFocusIn);
  observer.observe(root, { childList: true, subtree: true });
  return () => {
    root.removeEventListener('focusin', onFocusIn);
    observer.disconnect();
  };
}
