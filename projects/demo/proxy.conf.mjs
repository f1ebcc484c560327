// `ng serve` loads this file, so the embedded server starts and stops with it, on a free port.
import { require } from 'tsx/cjs/api';

const { startServer } = require('./server/start-server.ts', import.meta.url);
const { url } = await startServer();

export default [
  {
    context: ['/wp-json', '/control'],
    target: url,
    // The offline switch drops connections, which the proxy would turn into a status 500.
    configure: (proxy) => proxy.on('error', (_error, _request, response) => response.destroy()),
  },
];
