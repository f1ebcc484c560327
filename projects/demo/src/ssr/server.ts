// Usage: node dist/demo-ssr/server/server.mjs [port=4200]
import { fileURLToPath } from 'node:url';

import { AngularNodeAppEngine, isMainModule, writeResponseToNodeResponse } from '@angular/ssr/node';

import { noRoute } from '../../server/http-error';
import { startServer } from '../../server/start-server';

// The build imports this file too, to read the routes.
if (isMainModule(import.meta.url)) {
  const engine = new AngularNodeAppEngine({ allowedHosts: ['localhost', '127.0.0.1'] });
  const { url } = await startServer({
    port: Number(process.argv[2] ?? 4200),
    staticDir: fileURLToPath(new URL('../browser', import.meta.url)),
    async renderPage(request, response) {
      const page = await engine.handle(request);
      if (!page) throw noRoute();
      await writeResponseToNodeResponse(page, response);
    },
  });
  console.log(url);
}
