// Usage: tsx tools/wordpress/main.ts [port=8089] [posts=2500]
import { startWordPress } from './start-wordpress';

const [port = 8089, posts = 2500] = process.argv.slice(2).map(Number);

startWordPress({ port, posts }).then(
  ({ url, user, password }) => {
    console.log(`url       ${url}\nuser      ${user}\npassword  ${password}`);
    console.log('Press Ctrl+C to stop WordPress and delete its data.');
  },
  (error: unknown) => {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  },
);
