import { apiRootOf, isExposed } from './account';

describe('apiRootOf', () => {
  it('takes an address as people type it', () => {
    expect(apiRootOf(' example.com ')).toBe('https://example.com/wp-json');
    expect(apiRootOf('https://example.com/blog/')).toBe('https://example.com/blog/wp-json');
    expect(apiRootOf('http://127.0.0.1:8089/wp-json/')).toBe('http://127.0.0.1:8089/wp-json');
  });

  it('drops a password in the address, which would otherwise be stored', () => {
    expect(apiRootOf('https://me:secret@example.com/?p=1')).toBe('https://example.com/wp-json');
  });

  it('refuses what is not a web address', () => {
    expect(() => apiRootOf('ftp://example.com')).toThrowError(/not a web address/);
    expect(() => apiRootOf('https://')).toThrowError(/not a web address/);
  });
});

describe('isExposed', () => {
  it('is true only of plain http to another computer', () => {
    expect(isExposed('http://example.com/wp-json')).toBeTrue();
    expect(isExposed('http://localhost.example.com/wp-json')).toBeTrue();
    expect(isExposed('http://localhost:8089/wp-json')).toBeFalse();
    expect(isExposed('https://example.com/wp-json')).toBeFalse();
  });
});
