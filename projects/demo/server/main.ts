// Usage: tsx projects/demo/server/main.ts [port=4201]
import { startServer } from './start-server';

startServer({ port: Number(process.argv[2] ?? 4201) }).then(
  ({ url }) => {
    console.log(`Posts at ${url}/wp-json/wp/v2/posts (user demo, password demo)`);
    console.log(`Switches at ${url}/control`);
  },
  (error: unknown) => {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  },
);
