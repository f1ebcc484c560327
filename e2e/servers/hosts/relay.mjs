// Serves books.json as a Relay connection, beside json-server's routes for changing it.
// The second argument says what the cursors are: 'offsets', from graphql-relay, or 'keys'.
import { buildSchema, graphql } from 'graphql';
import { connectionFromArray } from 'graphql-relay';
import jsonServer from 'json-server-0';

const [port, cursors] = process.argv.slice(2);
const router = jsonServer.router('books.json');

const schema = buildSchema(`
  type Book { id: ID!, title: String!, shelf: Int! }
  type BookEdge { node: Book!, cursor: String! }
  type PageInfo { endCursor: String, hasNextPage: Boolean! }
  type BookConnection { edges: [BookEdge!]!, pageInfo: PageInfo! }
  type Query { books(sort: String!, first: Int!, after: String): BookConnection }
`);

function books({ sort, first, after }) {
  const all = router.db.get('books').sortBy(sort).value();
  if (cursors === 'offsets') return connectionFromArray(all, { first, after });
  const rest = all.filter((book) => after === undefined || book[sort] > Number(after));
  const edges = rest.slice(0, first).map((node) => ({ node, cursor: String(node[sort]) }));
  return { edges, pageInfo: { endCursor: edges.at(-1)?.cursor, hasNextPage: rest.length > first } };
}

jsonServer
  .create()
  .use(jsonServer.defaults({ logger: false, bodyParser: true }))
  .post('/graphql', async ({ body: { query, variables } }, response) => {
    const rootValue = { books };
    response.json(await graphql({ schema, rootValue, source: query, variableValues: variables }));
  })
  .use(router)
  .listen(Number(port), '127.0.0.1');
