import type { Sender } from './sender';

/** Tells the sender what happens to the page. Returns what stops it. */
export function followPage(page: Window, sender: Sender, catchUp: () => void): () => void {
  const { document } = page;
  // Another tab may have closed before it could tell of its last write.
  const resume = () => {
    catchUp();
    sender.resume();
  };
  const reconnect = () => {
    catchUp();
    sender.reconnect();
  };
  const sleep = () => sender.sleep();
  const listeners: [EventTarget, string, () => void][] = [
    [page, 'online', reconnect],
    [page, 'focus', resume],
    [page, 'pageshow', resume],
    [document, 'resume', resume],
    [page, 'pagehide', sleep],
    [document, 'freeze', sleep],
  ];
  for (const [target, type, listener] of listeners) target.addEventListener(type, listener);
  return () => {
    for (const [target, type, listener] of listeners) target.removeEventListener(type, listener);
  };
}
