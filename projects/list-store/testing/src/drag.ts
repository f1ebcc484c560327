/** Further than the CDK's threshold for a drag. */
const FIRST_STEP = 10;

/** Drags a row's `cdkDrag` with the mouse, to just inside one edge of the target. */
export async function drag(row: Element, target: Element, edge: 'top' | 'bottom'): Promise<void> {
  const root = row.querySelector('.cdk-drag');
  if (!root) throw new Error('That row cannot be dragged: it has no cdkDrag.');
  const grip = root.querySelector('.cdk-drag-handle') ?? root;
  const { x, y, width, height } = grip.getBoundingClientRect();
  const start = { clientX: x + width / 2, clientY: y + height / 2 };
  const end = () => {
    const box = target.getBoundingClientRect();
    return { clientX: box.x + box.width / 4, clientY: box[edge] + (edge === 'top' ? 2 : -2) };
  };
  // With no `buttons` and `detail`, the CDK takes a press for a screen reader's.
  const send = (to: Node, type: string, point: typeof start) =>
    to.dispatchEvent(new MouseEvent(type, { ...point, bubbles: true, buttons: 1, detail: 1 }));
  send(grip, 'mousedown', start);
  send(row.ownerDocument, 'mousemove', { ...start, clientY: start.clientY + FIRST_STEP });
  send(row.ownerDocument, 'mousemove', end());
  send(row.ownerDocument, 'mouseup', end());
  // The drop comes when the preview has flown to its place.
  do await new Promise(requestAnimationFrame);
  while (root.isConnected && root.parentNode === row.ownerDocument.body);
}
