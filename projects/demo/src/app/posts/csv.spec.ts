import { csvLine } from './csv';

describe('csvLine', () => {
  it('keeps text as text, whatever it starts with or holds', () => {
    const cells = ['=1+1', ' +1', '-1', '@a', '\tb', 'a "b",\nc', -1];
    expect(csvLine(cells)).toBe(`"'=1+1","' +1","'-1","'@a","'\tb","a ""b"",\nc",-1\r\n`);
  });
});
