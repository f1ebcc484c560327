// Serves books.json with json-server 1. Its own command listens on every interface.
import { mkdirSync, readFileSync } from 'node:fs';
import { createApp } from 'json-server-1/lib/app.js';

// It does not start without a folder of static files.
mkdirSync('public');
const data = JSON.parse(readFileSync('books.json', 'utf8'));
createApp({ data, write: () => undefined }).listen(Number(process.argv[2]), undefined, '127.0.0.1');
