import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideTestListStore } from 'ngx-list-store/testing';
import { numbers, type NumbersPage, showNumbers } from '../../specs/viewport/numbers-stage';
import { servePosts, show } from '../../specs/viewport/posts-stage';
import { painted, type Stage } from '../../specs/viewport/stage';

const STORAGE_KEY = 'ngx-list-store:places';

async function scrolled(prepare?: (page: NumbersPage) => void) {
  const stage = await showNumbers(5000, prepare);
  await stage.viewport.scrollToIndex(3000);
  await stage.scrollBy(17);
  return { stage, place: stage.place() };
}

function goBack() {
  history.back();
  return new Promise((resolve) => addEventListener('popstate', resolve, { once: true }));
}

/** Leaves the page as a reload does, and starts a new application. */
function reload() {
  dispatchEvent(new PageTransitionEvent('pagehide'));
  TestBed.resetTestingModule();
}

function expectTop(stage: Stage<unknown>) {
  expect([stage.scroller.scrollTop, stage.topOf(stage.row(0))]).toEqual([0, 0]);
}

describe('list-viewport returns to the same row and offset', () => {
  afterEach(() => sessionStorage.removeItem(STORAGE_KEY));

  it('after Back, with rows added in the meantime', async () => {
    const { stage, place } = await scrolled();
    history.pushState(null, '');
    stage.fixture.destroy();
    await goBack();
    const again = await showNumbers(0, ({ list }) => list.ids.set(numbers(-40, 5000)));
    again.expectPlace(place);
  });

  it('after Back to an entry that was added while the list stayed', async () => {
    const { stage } = await scrolled();
    history.pushState(null, '');
    await stage.scrollBy(900);
    const place = stage.place();
    history.pushState(null, '');
    stage.fixture.destroy();
    await goBack();
    (await showNumbers(5000)).expectPlace(place);
  });

  it('after Back to an earlier query of the same viewport', async () => {
    const { stage, place } = await scrolled();
    history.pushState(null, '');
    stage.host.list.key.set('other');
    expectTop(await stage.settle());
    await goBack();
    stage.host.list.key.set('numbers');
    (await stage.settle()).expectPlace(place);
  });

  it('after a reload, once the stored ids and then the rows have come', async () => {
    const { place } = await scrolled();
    reload();
    const stage = await showNumbers(1000, ({ list }) => {
      list.state.set('restoring');
      list.isLoaded.set(() => false);
    });
    expect(getComputedStyle(stage.find('.list-block')!).opacity).toBe('0');
    stage.host.list.ids.set(numbers(0, 5000));
    stage.host.list.state.set('fetched');
    await stage.settle();
    stage.host.list.isLoaded.set(() => true);
    (await stage.settle()).expectPlace(place);
    expect(getComputedStyle(stage.find('.list-block')!).opacity).toBe('1');
  });

  it('in a sectioned collection that is closed and opened again', async () => {
    servePosts(500, [], 500).sectionSize = 100;
    const stage = await show().settle();
    await stage.viewport.scrollToIndex(350);
    await stage.settle();
    await stage.scrollBy(11);
    const place = stage.place();
    stage.fixture.destroy();
    (await show().settle()).expectPlace(place);
  });

  it('when its view is detached and attached again', async () => {
    const { stage, place } = await scrolled();
    const box = stage.find('.box')!;
    box.remove();
    await painted();
    stage.host.list.ids.update((ids) => [-1, ...ids]);
    await stage.settle();
    stage.fixture.nativeElement.append(box);
    await painted();
    stage.expectPlace(place);
    (await stage.settle()).expectPlace(place);
  });

  it('when its element is moved within one frame', async () => {
    const { stage, place } = await scrolled();
    await stage.settle();
    stage.fixture.nativeElement.append(stage.find('.box'));
    await stage.settle();
    (await stage.settle()).expectPlace(place);
  });

  it('but starts a new query at the top, even one shown before', async () => {
    const { stage } = await scrolled();
    for (const key of ['other', 'numbers']) {
      stage.host.list.key.set(key);
      expectTop(await stage.settle());
      expect(stage.host.list.setRange.calls.mostRecent().args[0].start).toBe(0);
    }
  });

  it("but not to another account's place", async () => {
    const account = signal('ann');
    const open = () => {
      servePosts(500, [provideTestListStore({ account })]);
      return show().settle();
    };
    const first = await open();
    await first.scrollBy(900);
    account.set('bob');
    expectTop(await first.settle());
    await first.scrollBy(400);
    const place = first.place();
    reload();
    account.set('eve');
    expectTop(await open());
    reload();
    account.set('bob');
    (await open()).expectPlace(place);
  });

  it('but not after a link, where history entries have names', async () => {
    const { stage, place } = await scrolled();
    history.pushState(null, '');
    stage.fixture.destroy();
    const again = await showNumbers(5000);
    if ('navigation' in window) expectTop(again);
    else again.expectPlace(place);
    await goBack();
  });

  it('but not if the row has gone, and not later if it comes back', async () => {
    await scrolled();
    reload();
    const stage = await showNumbers(100);
    stage.host.list.ids.set(numbers(0, 5000));
    expectTop(await stage.settle());
  });

  it('and stores nothing of the query', async () => {
    await scrolled(({ list }) => list.key.set('search=private words'));
    reload();
    expect(sessionStorage.getItem(STORAGE_KEY)).toMatch(/^\[\[-?\d+,\[3000,[\d.]+\]\]\]$/);
  });

  it('and starts at the top when storage is damaged or denied', async () => {
    sessionStorage.setItem(STORAGE_KEY, '{"not": "places"}');
    await scrolled();
    const write = spyOn(Storage.prototype, 'setItem').and.throwError('Denied');
    reload();
    expect(write).toHaveBeenCalled();
    expectTop(await showNumbers(5000));
  });
});
