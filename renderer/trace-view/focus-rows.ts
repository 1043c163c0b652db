/** Only the active trace's rows are in the page. */
export const GRID_ID = 'event-grid';

export function focusRows(): void {
  document.getElementById(GRID_ID)?.focus();
}
