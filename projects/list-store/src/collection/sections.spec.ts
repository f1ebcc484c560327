import { signal } from '@angular/core';
import fc from 'fast-check';
import { scrollList } from 'ngx-list-store/testing';
import { post, postServer, postsOf, span, textsOf } from '../../specs/posts';
import { Tab } from '../../specs/tab';
import { stable } from '../../specs/waiting';

function open(count: number, options: object = {}, tab = new Tab()) {
  const server = postServer(count);
  const posts = postsOf(tab, server, { metaOf: ({ month }) => month });
  const list = tab.show(() => posts.list({}, { sectionOf: ({ meta }) => meta, ...options }));
  return { server, posts, list };
}

describe('sections', () => {
  it('need no item, and have one header across pages', async () => {
    const { server, list } = open(150, { endMarker: true });
    server.fail(undefined, 'items');
    await scrollList(list, { start: 140, end: 150 });
    const texts = textsOf(list).filter((text) => !['failed', 'placeholder'].includes(text));
    expect(texts).toEqual(['month 1', 'month 2', 'end']);
    expect([list.data().length, list.data().itemCount]).toEqual([153, 150]);
  });

  it('lose their header with their last row, and an empty list has no end marker', async () => {
    const { posts, list } = open(101, { endMarker: true });
    await scrollList(list, { start: 90, end: 110 });
    posts.hide(span(1, 100));
    await scrollList(list, { start: 0, end: 10 });
    expect(textsOf(list)).toEqual(['month 2', 'Post 101', 'end']);
    posts.hide([101]);
    expect([textsOf(list), list.isEmpty()]).toEqual([[], true]);
  });

  it('follow the signals that sectionOf reads, and an item’s new meta', async () => {
    const language = signal('en');
    const { posts, list } = open(2, { sectionOf: ({ meta }) => `${language()} ${meta}` });
    await stable();
    language.set('fr');
    await posts.put([post(2, { month: 'mai' })]);
    expect(textsOf(list)).toEqual(['fr month 1', 'Post 1', 'fr mai', 'Post 2']);
  });

  it('keep the meta of a put against a slower page', async () => {
    const { server, posts, list } = open(1);
    await stable();
    server.hold();
    const refreshed = list.fetchFirstPage();
    await server.whenHeld();
    await posts.put([post(1, { month: 'May' })]);
    server.release();
    await refreshed;
    expect(textsOf(list)).toEqual(['May', 'Post 1']);
  });

  it('agree with a plain walk over the entries, across chunks', async () => {
    const sizes = signal([1]);
    const sectionOf = ({ id }) => {
      const size = sizes()[Math.floor(id / 500) % sizes().length]!;
      return size ? `s${Math.floor((id - 1) / size) % 3}` : undefined;
    };
    const { list } = open(2100, { sectionOf }, new Tab({ defaults: { networkPageSize: 3000 } }));
    await stable();
    const anySizes = fc.array(fc.constantFrom(0, 1, 7, 500, 1000, 1500), { minLength: 1 });
    const property = fc.property(anySizes, (next) => {
      sizes.set(next);
      const expected: unknown[] = [];
      let [header, section]: [number, string?] = [-1];
      for (const id of span(1, 2100)) {
        const before = section;
        section = sectionOf({ id });
        if (section && section !== before) {
          header = expected.length;
          expected.push([section, header, undefined, header]);
        }
        expected.push([id, header, id, expected.length]);
      }
      const data = list.data();
      const actual = data.slice(0, Infinity).map((row: any, index) => {
        const found = data.indexOfKey(data.keyAt(index));
        return [row.section ?? row.id, data.headerIndexAt(index), data.positionAt(index), found];
      });
      return JSON.stringify(actual) === JSON.stringify(expected);
    });
    expect(() => fc.assert(property, { seed: 1, numRuns: 25 })).not.toThrow();
  });
});
