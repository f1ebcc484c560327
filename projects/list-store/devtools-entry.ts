// The build takes this file's folder as the root, so the tools can import the core's inner types.
export { inspect, type ListStoreFacts } from './devtools/src/inspect';
export { provideListDevtools } from './devtools/src/provide-list-devtools';
