// Paths from the host, as a row may hold elements with the same classes, or another viewport.

const FRAME = ':scope > .list-frame';
export const SCROLLER = `${FRAME} > .list-scroller`;
export const HEADER = `${SCROLLER} > * > .list-head > *`;
const BLOCK = `${SCROLLER} > * > .list-sizer > .list-block`;
export const ROW = `${BLOCK} > .list-rows > .list-row`;
export const NOTE = `${BLOCK} > :is(.list-lead, .list-footer)`;
export const ERROR = `:is(${FRAME}, ${NOTE} > *) > .list-error`;
