/** Finding a system font blocks the page until another process answers, which is slow once a trace is loading. */
export function findFixedWidthFont(): void {
  const families = getComputedStyle(document.documentElement).getPropertyValue('--font-mono');
  const pen = new OffscreenCanvas(1, 1).getContext('2d')!;
  pen.font = `12px ${families}`;
  pen.measureText('0');
}
