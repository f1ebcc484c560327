import { span } from '../../specs/posts';
import { Tab } from '../../specs/tab';
import { stable } from '../../specs/waiting';

const KINDS: Record<string, (n: number) => string | number> = {
  'small numbers': (n) => n,
  'negative numbers': (n) => -n,
  'numbers that differ only in their highest bits': (n) => n * 2 ** 40,
  'numbers as strings': (n) => `${n}`,
  'numbers with leading zeros': (n) => `0${n}`,
  'strings of any length': (n) => 'é'.repeat(n % 7) + n.toString(36) + '!',
};

describe('a list finds each of its ids, and no other, among', () => {
  for (const [kind, idOf] of Object.entries(KINDS)) {
    it(kind, async () => {
      const tab = new Tab();
      const ids = span(1, 2500).map(idOf);
      const posts = tab.store.collection({
        typeIdentifier: 'posts',
        idOf: (item: { id: string | number }) => item.id,
        config: { networkPageSize: 3000 },
        fetchList: async () => ({ entries: ids.map((id) => ({ id })), canLoadMore: false }),
        fetchItems: async (ids) => ids.map((id) => ({ id })),
      });
      const list = tab.show(() => posts.list());
      await stable();
      const placeOf = (id: string | number) => list.data().indexOfKey(posts.keyOf(id));
      expect(ids.map(placeOf)).toEqual(span(0, 2499));
      expect(ids.map(String).map(placeOf)).toEqual(span(0, 2499));
      expect(new Set(span(2501, 5000).map(idOf).map(placeOf))).toEqual(new Set([-1]));
    });
  }
});
