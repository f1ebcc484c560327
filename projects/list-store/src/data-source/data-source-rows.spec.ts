import { signal } from '@angular/core';
import { ListError } from 'ngx-list-store';
import { scrollList } from 'ngx-list-store/testing';
import { of } from 'rxjs';
import { keysOf, postServer, showIds, span } from '../../specs/posts';
import { Tab } from '../../specs/tab';
import { deferred, stable, until } from '../../specs/waiting';

describe('the rows of a data source', () => {
  it('are asked for near the range only, each once', async () => {
    const asked: number[] = [];
    const getItemsAndFetchIfNecessary = (_, ids) => (asked.push(...ids), of(ids));
    const list = showIds(new Tab(), postServer(1000), { getItemsAndFetchIfNecessary });
    await stable();
    expect(await scrollList(list, { start: 500, end: 503 })).toEqual([501, 502, 503]);
    await scrollList(list, { start: 505, end: 508 });
    expect(asked).toEqual([...span(1, 20), ...span(471, 538)]);
    expect(list.data().at(0)).toBeUndefined();
  });

  it('may have headers and an end marker, and the header above the range stays loaded', async () => {
    const list = showIds(new Tab(), postServer(200), {
      getItemIdentifiers: (_, ids, isComplete, entryOf) => [
        ...ids.flatMap((id) => (id % 100 === 1 ? [{ month: entryOf(id).meta }, { id }] : { id })),
        ...(isComplete ? ['end'] : []),
      ],
      kindOf: (it) => (it === 'end' ? 'end' : it.month ? 'header' : 'item'),
    });
    await scrollList(list, { start: 190, end: 200 });
    const data = list.data();
    expect([data.length, data.itemCount, data.headerIndexAt(190)]).toEqual([203, 200, 101]);
    expect([data.at(101), data.at(102)]).toEqual([{ month: 'month 2' }, undefined]);
    expect([101, 102, 202].map(data.positionAt)).toEqual([undefined, 101, undefined]);
    expect([0, 190, 202].map((it) => data.indexOfKey(data.keyAt(it)))).toEqual([0, 190, 202]);
    expect(data.indexOfKey('absent')).toBe(-1);
  });

  it('follow the signals that getItemIdentifiers reads, and page on to fill the range', async () => {
    const least = signal(0);
    const getItemIdentifiers = (_, ids) => ids.filter((id) => id > least());
    const list = showIds(new Tab(), postServer(500), { getItemIdentifiers });
    await stable();
    least.set(300);
    await stable();
    expect(list.data().slice(0, 20)).toEqual(span(301, 320));
  });

  it('load once for many invalidations in a tick, and fetch no ids', async () => {
    const server = postServer(3);
    const tab = new Tab();
    let loads = 0;
    const getItemsAndFetchIfNecessary = (_, ids) => (loads++, ids.map((id) => `${id}.${loads}`));
    const list = showIds(tab, server, { getItemsAndFetchIfNecessary });
    await stable();
    list.invalidateData();
    tab.store.listDataInvalidated('posts');
    list.invalidateData();
    await stable();
    expect([list.data().slice(0, 3), server.requests.length]).toEqual([['1.2', '2.2', '3.2'], 1]);
  });

  it('never go back to an earlier load that answers late', async () => {
    const loads: any[] = [];
    const getItemsAndFetchIfNecessary = () => loads[loads.push(deferred()) - 1].promise;
    const list = showIds(new Tab(), postServer(1), { getItemsAndFetchIfNecessary });
    await until(() => loads.length === 1);
    list.invalidateData();
    await until(() => loads.length === 2);
    loads[1].resolve(['new']);
    await until(() => list.data().at(0));
    loads[0].resolve(['old']);
    await stable();
    expect(list.data().at(0)).toBe('new');
  });

  it('abort a load that the range has left', async () => {
    const signals: AbortSignal[] = [];
    const getItemsAndFetchIfNecessary = (_, ids, { signal }) =>
      signals.push(signal) === 1 ? deferred().promise : ids;
    const list = showIds(new Tab(), postServer(500), { getItemsAndFetchIfNecessary });
    await until(() => signals.length === 1);
    expect(await scrollList(list, { start: 300, end: 301 })).toEqual([301]);
    expect(signals.map(({ aborted }) => aborted).slice(0, 2)).toEqual([true, false]);
  });
});

describe('application code that goes wrong', () => {
  const fail = () => {
    throw new Error('my bug');
  };
  const faults = [
    ['fetchList', fail, 'my bug'],
    ['fetchList', async () => ({}), 'entries is not an array'],
    ['fetchList', async () => ({ entries: [null] }), 'null is not an id'],
    ['fetchList', async () => ({ entries: [2 ** 53] }), 'Pass such ids as strings'],
    ['fetchList', () => of(), 'fetchList completed with no value'],
    ['getItemIdentifiers', fail, 'my bug'],
    ['getItemIdentifiers', () => undefined, 'gave no array'],
    ['getItemsAndFetchIfNecessary', fail, 'my bug'],
    ['getItemsAndFetchIfNecessary', () => [1], 'gave 1 items for 3 identifiers'],
    ['getItemsAndFetchIfNecessary', async () => undefined, 'no array'],
    ['keyOf', fail, 'my bug'],
  ] as const;

  for (const [method, faulty, cause] of faults) {
    it(`in ${method} (${cause}) is named, keeps the rows, and can be retried`, async () => {
      const server = postServer(3);
      const sound = {
        fetchList: ({ params }, request) => server.fetchList(params, request),
        getItemIdentifiers: (_, ids) => ids,
        getItemsAndFetchIfNecessary: (_, ids) => ids,
        keyOf: (id) => id,
      }[method] as any;
      let current = sound;
      const list = showIds(new Tab(), server, { [method]: (...args) => current(...args) });
      await stable();
      current = faulty;
      await list.fetchFirstPage();
      await stable();
      expect(list.listError()).toBeInstanceOf(ListError);
      expect(list.listError()!.message).toMatch(new RegExp(`List "posts".*${cause}`));
      expect([list.state(), list.data().length]).toEqual(['error', 3]);
      if (method !== 'keyOf') expect(list.data().slice(0, 3)).toEqual([1, 2, 3]);

      current = sound;
      await list.retry();
      expect([list.state(), list.listError(), keysOf(list)]).toEqual(['fetched', null, [1, 2, 3]]);
    });
  }
});
