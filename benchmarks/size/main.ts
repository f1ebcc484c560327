import { parseArgs } from 'node:util';
import { fileTable, measureSizes, sizeProblems, sizeTables } from './app-sizes';

const { values } = parseArgs({ options: { files: { type: 'boolean' } } });

void measureSizes().then((sizes) => {
  console.log(sizeTables(sizes));
  if (values.files) console.log(`\n${fileTable(sizes)}`);
  for (const problem of sizeProblems(sizes)) {
    console.error(problem);
    process.exitCode = 1;
  }
});
