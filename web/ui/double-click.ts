/**
 * The server often answers between the two clicks of a double click. The second would then undo the first, or land on
 * whatever has taken the button's place: the next row's Unblock, or a dialog's Remove.
 */
export function ignoreSecondClicks(): void {
  function ignore(event: MouseEvent): void {
    if (event.detail < 2 || !(event.target as Element).closest('button')) return;
    event.preventDefault();
    event.stopPropagation();
  }
  addEventListener('click', ignore, { capture: true });
}
