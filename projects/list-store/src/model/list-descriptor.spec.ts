import { listDescriptor } from 'ngx-list-store';

const nameOf = (params) => listDescriptor('posts', params).uniqueIdentifier;

describe('listDescriptor', () => {
  it('gives equal parameters one name, however they are built', () => {
    expect(nameOf({ a: 1, b: { c: [new Date(5)], d: 'é' }, e: undefined })).toBe(
      nameOf({ b: { d: 'é', c: [new Date(5)] }, a: 1 }),
    );
  });

  it('gives different parameters different names', () => {
    const params = [
      ...[1, '1', [1], ['1'], 1n, null, 'null', undefined, true, 'true', {}, [], ''],
      ...[new Date(0), new Date(0).toISOString(), ['a,b'], ['a', 'b'], { a: 'b' }, '{"a":"b"}'],
    ];
    expect(new Set(params.map(nameOf)).size).toBe(params.length);
    expect(listDescriptor('pages', 1).uniqueIdentifier).not.toBe(nameOf(1));
  });

  it('refuses what cannot be named, with its path', () => {
    const cycle = { inner: {} };
    cycle.inner = { cycle };
    expect(() => nameOf({ sort: { by: () => 1 } })).toThrowError(/params\.sort\.by is a function/);
    expect(() => nameOf({ ids: [1, NaN] })).toThrowError(/params\.ids\[1\] is NaN/);
    expect(() => nameOf(cycle)).toThrowError(/params\.inner\.cycle is a cycle/);
    expect(() => nameOf({ tags: new Set() })).toThrowError(/params\.tags is an instance of Set/);
  });

  it('refuses a bad config at once, and prints the value', () => {
    expect(() => listDescriptor('posts', {}, { networkPageSize: 0 })).toThrowError(
      /networkPageSize is 0\. Use a whole number from 1/,
    );
    expect(() => listDescriptor('posts', {}, { pageSize: 5 } as never)).toThrowError(/pageSize/);
  });
});
