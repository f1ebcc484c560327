import type { ServerResponse } from 'node:http';

import type { Switches } from '../switches';
import type { ChatRoom, Message } from './chat-room';

const TICK_MS = 500;

/** Sends each new message as a server-sent event. What is said while it is cut off is not sent again. */
export function streamMessages(
  simulation: { readonly room: ChatRoom; readonly switches: Switches },
  response: ServerResponse,
): void {
  const { room } = simulation;
  if (response.destroyed) return;
  const isCutOff = () => simulation.switches.offline || simulation.room !== room;
  // One at a time, so that a change of the latency cannot reorder them.
  let sent = Promise.resolve();
  const send = (message: Message) => {
    const due = new Promise((resolve) => setTimeout(resolve, simulation.switches.latency).unref());
    sent = Promise.all([sent, due]).then(() => {
      if (!isCutOff()) response.write(`data: ${JSON.stringify(message)}\n\n`);
    });
  };
  const timer = setInterval(() => (isCutOff() ? response.destroy() : room.keepTalking()), TICK_MS);
  room.listeners.add(send);
  response.on('close', () => {
    clearInterval(timer);
    room.listeners.delete(send);
  });
  response.writeHead(200, { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' });
  response.write('retry: 1000\n\n');
}
