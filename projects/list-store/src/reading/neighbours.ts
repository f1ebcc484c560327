import { computed, type DestroyRef, linkedSignal, type Signal, untracked } from '@angular/core';
import { advised } from '../model/development';
import { locateIn } from '../model/locate';
import type { ListRow, PagedList, PagedListWrapper } from '../model/paged-list';
import { isSameValue } from '../model/plain-value';
import type { RemoteId } from '../model/remote-id';
import { indexOfId } from '../model/row-source';
import { extrasOf, watchWrapper } from '../model/wrapper-extras';

interface Around<Id> {
  readonly previous?: Id;
  readonly next?: Id;
  readonly position?: number;
}

/** For "previous", "next" and "312 of 9,400" on a detail page. It owns the list's range, as `paginate` does. */
export function neighbours<Item, Id extends RemoteId>(
  list: PagedListWrapper<ListRow<Item, Id>>,
  id: () => Id | undefined,
  destroyRef?: DestroyRef,
): Signal<{ readonly previous?: Id; readonly next?: Id; readonly position?: number }> {
  if (typeof id !== 'function') {
    throw new TypeError(
      advised('neighbours was given a plain id.', ngDevMode && 'Pass a signal, or () => id.'),
    );
  }
  const { visit = computed(() => list.data().listKey), lastSurePosition } = extrasOf(list);
  const asked = computed(() => ({ id: id(), visit: visit() }), {
    equal: (a, b) => a.id === b.id && a.visit === b.visit,
  });
  const index = computed(() => indexOf(list.data(), asked().id));
  const around = linkedSignal({
    source: () => ({
      asked: asked(),
      index: index(),
      rows: list.data(),
      lastSure: lastSurePosition?.(),
    }),
    computation(
      { asked, index, rows, lastSure = Infinity },
      before?: { source: { asked: unknown }; value: Around<Id> },
    ): Around<Id> {
      if (index >= 0) {
        const [previous, next] = [idBeside(rows, index, -1), idBeside(rows, index, 1)];
        const position = rows.positionAt(index) ?? 0;
        return { previous, next, position: position > lastSure ? undefined : position };
      }
      // An item that is closed or deleted on its own page leaves the list, and the way on must stay.
      const { previous, next } = before?.source.asked === asked ? before.value : {};
      const [above, below] = [indexOf(rows, previous), indexOf(rows, next)];
      if (above >= 0) return { previous, next: idBeside(rows, above, 1) };
      if (below >= 0) return { previous: idBeside(rows, below, -1), next };
      return previous === undefined && next !== undefined ? { next: idBeside(rows, -1, 1) } : {};
    },
    equal: isSameValue,
  });
  let search: { readonly asked: unknown; readonly controller: AbortController } | undefined;
  const owner = watchWrapper(list, { caller: 'neighbours', destroyRef }, () => {
    const [at, wanted, state] = [index(), asked(), list.state()];
    around();
    untracked(() => {
      if (at >= 0) list.setRange({ start: Math.max(0, at - 2), end: at + 3 });
      if (search?.asked === wanted || ['idle', 'restoring', 'error'].includes(state)) return;
      search?.controller.abort();
      const controller = new AbortController();
      const own = (search = { asked: wanted, controller });
      if (wanted.id === undefined || at >= 0) return;
      // The failure shows in the list. Once that has healed, the search starts again.
      locateIn(list, wanted.id, controller).catch(() => {
        if (search === own && list.listError()) search = undefined;
      });
    });
  });
  owner.onDestroy(() => search?.controller.abort());
  return around.asReadonly();
}

function indexOf(rows: PagedList<unknown>, id: RemoteId | undefined): number {
  return id === undefined || rows.isPrevious ? -1 : indexOfId(rows, id);
}

function idBeside<Id extends RemoteId>(
  rows: PagedList<ListRow<unknown, Id>>,
  index: number,
  step: 1 | -1,
): Id | undefined {
  const near = rows.at(index + step);
  const row = near?.kind === 'header' ? rows.at(index + 2 * step) : near;
  return row && 'id' in row ? row.id : undefined;
}
