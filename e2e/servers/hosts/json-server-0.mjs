// Serves books.json with json-server 0.17, on the port that the argument names.
import jsonServer from 'json-server-0';

jsonServer
  .create()
  .use(jsonServer.defaults({ logger: false }))
  .use(jsonServer.router('books.json'))
  .listen(Number(process.argv[2]), '127.0.0.1');
