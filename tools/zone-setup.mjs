// Jasmine listens for 'rejectionhandled'. The event that zone.js makes for it wraps the promise in
// a native one, which then counts as an unhandled rejection.
const { Zone } = globalThis;
Zone[Zone.__symbol__('rejectionHandledHandler')] = undefined;
