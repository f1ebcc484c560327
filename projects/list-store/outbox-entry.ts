// The build takes this file's folder as the root, so the outbox can import the core's inner types.
export { createOutbox } from './outbox/src/create-outbox';
export type { Outbox, OutboxApi, PendingWrite, WriteRequest } from './outbox/src/outbox-api';
