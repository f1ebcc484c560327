// ng-packagr copies nothing from outside the library's folder.
import { copyFileSync } from 'node:fs';

for (const name of ['README.md', 'LICENSE']) copyFileSync(name, `dist/list-store/${name}`);
