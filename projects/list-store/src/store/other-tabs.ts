import type { TabEvent } from '../storage/tab-channel';
import type { StoreEngine } from './store-engine';

/** The tab that stored a page is about to fetch its items, and this one can then read them. */
const ITEMS_HEAD_START_MS = 250;

/** Brings this tab's memory in step with what another has done on disk. */
export function followOtherTab(engine: StoreEngine, event: TabEvent): void {
  const { pagers, collections, storage } = engine;
  const items = 'type' in event ? collections.get(event.type) : undefined;
  switch (event.kind) {
    case 'list-saved': {
      const pager = pagers.find(event.key);
      if (pager?.isOpen) collections.get(pager.identity.type)?.loader.pause(ITEMS_HEAD_START_MS);
      void pager?.pull();
      return;
    }
    case 'lists-stale':
      pagers.markStaleInMemory(event.type, event.at, event.isClosedOnly);
      return;
    case 'ids-removed':
      items?.forget(event.ids);
      for (const pager of pagers.inMemory(event.type)) void pager.remove(event.ids);
      return;
    case 'items-saved':
      void items?.pull(event.ids);
      return;
    case 'locals-saved':
      void items?.locals.reload();
      return;
    case 'promoted':
      items?.locals.promote(event.localId, event.id);
      return;
    case 'cache-dropped':
      engine.forgetCache();
      return;
    case 'cleared':
      storage.forgetUser();
      engine.forgetUser();
      return;
    case 'resumed':
      void storage.checkUser().then(() => {
        for (const pager of pagers.inMemory()) void pager.pull();
        for (const all of collections.values()) void Promise.all([all.pull(), all.locals.reload()]);
      });
  }
}
