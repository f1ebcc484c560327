import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

import type { ScopedProcess } from './process-scope';

export const HOST = '127.0.0.1';
export const READY_TIMEOUT_MS = 60_000;

/** Repeats `attempt` until it succeeds, and gives up at once if the server ends. */
export async function waitUntilReady(
  name: string,
  server: ScopedProcess,
  attempt: () => Promise<unknown>,
): Promise<void> {
  const ended = server.finished.then(() => {
    throw new Error(`${name} ended before it was ready.`);
  });
  const deadline = Date.now() + READY_TIMEOUT_MS;
  for (;;) {
    await Promise.race([ended, sleep(150)]);
    try {
      await attempt();
      return;
    } catch (cause) {
      if (Date.now() > deadline) throw new Error(`${name} was not ready in time.`, { cause });
    }
  }
}

/** A server may need its address before it starts. Probing also reports a taken port early. */
export async function findFreePort(wanted = 0): Promise<number> {
  const probe = createServer().listen(wanted, HOST);
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}
