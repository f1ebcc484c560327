import { listDescriptor, type ListRow, type PagedListWrapper } from 'ngx-list-store';
import { of } from 'rxjs';
import { Tab } from '../../specs/tab';
import { stable } from '../../specs/waiting';

// The compiler runs most of this file: a wrong type fails the build of the specs.

type Same<A, B> =
  (<T>() => T extends A ? 1 : 0) extends <T>() => T extends B ? 1 : 0 ? true : false;

function typeOf<Actual>(value: Actual) {
  return {
    is: <Wanted>(...proof: Same<Actual, Wanted> extends true ? [] : [never]) => [value, proof],
  };
}

interface Order {
  code: string;
  day: Date;
}

const order: Order = { code: 'a', day: new Date(0) };

describe('types', () => {
  it('are inferred from a collection’s definition', async () => {
    const tab = new Tab();
    const orders = tab.store.collection({
      typeIdentifier: 'orders',
      idOf: (it: Order) => it.code,
      metaOf: (it) => it.day,
      fetchList: (query: { shop: number }, { limit }) =>
        of({ items: [order].slice(query.shop, limit) }),
      fetchItems: async (codes) => (typeOf(codes).is<readonly string[]>(), [order]),
      belongsTo: (it, query) => it.code.length > query.shop,
    });
    const list = tab.show(() =>
      orders.list({ shop: 0 }, { sectionOf: ({ meta }) => meta?.toISOString() }),
    );
    typeOf(list).is<PagedListWrapper<ListRow<Order, string>>>();
    typeOf(tab.show(() => orders.item('a')).value()).is<Order | undefined>();
    void (() => {
      // @ts-expect-error The parameters have another shape.
      orders.list({ shop: 'main' });
      // @ts-expect-error The ids are strings.
      orders.hide([1]);
      const both = { fetchItems: async () => [order], fetchItem: async () => order };
      const fetchList = async () => ({ entries: ['a'] });
      // @ts-expect-error Only one way to fetch items may be given.
      tab.store.collection({
        typeIdentifier: 'x',
        idOf: (it: Order) => it.code,
        fetchList,
        ...both,
      });
    });
    await stable();
    expect(list.data().at(0)).toEqual({ kind: 'header', section: order.day.toISOString() });
  });

  it('are inferred from a bare array, with no item fetcher', async () => {
    const tab = new Tab();
    const orders = tab.store.collection({
      typeIdentifier: 'orders',
      fetchList: (query: { shop: number }, { offset }) => of([order].slice(query.shop + offset)),
      idOf: (it) => it.code,
    });
    const list = tab.show(() => orders.list({ shop: 0 }));
    typeOf(list).is<PagedListWrapper<ListRow<Order, string>>>();
    await stable();
    expect(list.data().keyAt(0)).toBe('id:a');
  });

  it('are inferred from a data source', async () => {
    const tab = new Tab();
    const list = tab.show(() =>
      tab.store.getList(listDescriptor('orders', { shop: 1 }), {
        fetchList: ({ params }) => of({ entries: [params.shop], canLoadMore: false }),
        getItemIdentifiers: (_, ids) => ids.map((id) => ({ id })),
        getItemsAndFetchIfNecessary: (_, identifiers) => identifiers.map(({ id }) => id.toFixed(1)),
      }),
    );
    typeOf(list).is<PagedListWrapper<string>>();
    await stable();
    expect(list.data().at(0)).toBe('1.0');
  });
});
