/** Work that stays under way until the test lets it go. `pause` is what the work awaits. */
export function heldWork() {
  const held = { started: 0 };
  const released = new Promise((resolve) => (held.release = resolve));
  held.pause = () => {
    held.started++;
    return released;
  };
  return held;
}
