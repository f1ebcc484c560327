import type { DestroyRef } from '@angular/core';
import type { ListConfig } from '../model/list-config';
import { type ListDescriptor, listKeyOf, listNameOf } from '../model/list-descriptor';
import { checkPaging } from '../model/list-page';
import type { PagedListWrapper } from '../model/paged-list';
import { type DataSourceQuery, DataSourceRows, type OpeningRows } from './data-source-rows';
import { checkDataSource, type ItemSource } from './list-item-data-source';
import { checkListOptions, type ListOptions } from '../wrapper/list-options';
import type { ListPlan } from '../wrapper/list-session';
import { createPagedListWrapper } from '../wrapper/paged-list-wrapper';
import type { ListHost, SessionHost } from '../wrapper/list-host';

/** Opens the lists whose items the application keeps. */
export class DataSourceLists {
  readonly #openingRows = new WeakMap<object, OpeningRows<unknown>>();

  constructor(private readonly host: ListHost) {}

  open<T>(
    given: ListDescriptor | (() => ListDescriptor | undefined),
    source: ItemSource<T>,
    owner: DestroyRef | ListOptions,
  ): PagedListWrapper<T> {
    if (ngDevMode) checkDataSource(source);
    checkPaging(source.paging);
    const options: ListOptions = 'onDestroy' in owner ? { destroyRef: owner } : owner;
    if (ngDevMode && options.randomAccess) {
      const reason = 'getItemIdentifiers is given every id from the top';
      throw new TypeError(`getList has no randomAccess, as ${reason}. Use a collection.`);
    }
    checkListOptions(options, source.paging);
    const isFixed = typeof given !== 'function';
    const read = () => {
      const descriptor = isFixed ? given : given();
      if (!descriptor) return undefined;
      const [key, config] = [listKeyOf(descriptor), this.host.configOf(descriptor.config)];
      const query = { descriptor, source, key, config };
      return { key, planIn: (host: SessionHost) => this.#planOf(host, query) };
    };
    return createPagedListWrapper(this.host, { caller: 'getList', read, isFixed }, options);
  }

  #planOf<T>(
    host: SessionHost,
    query: Pick<DataSourceQuery<T>, 'descriptor' | 'source'> & { key: string; config: ListConfig },
  ): ListPlan<T> {
    const { descriptor, source, key, config } = query;
    const { runtime, line } = host.context;
    const gate = host.gateOf(descriptor.typeIdentifier);
    const subject = listNameOf(descriptor);
    const openingRows = (this.#openingRows.get(source) ?? new WeakMap()) as OpeningRows<T>;
    this.#openingRows.set(source, openingRows);
    return {
      descriptor,
      identity: { key, type: descriptor.typeIdentifier, cacheVersion: undefined, query: undefined },
      source: {
        subject,
        config,
        paging: source.paging ?? 'offset',
        fetchList: (request) => source.fetchList(descriptor, request),
      },
      createRows: (inputs) =>
        new DataSourceRows(
          { descriptor, source, subject, config, runtime, line, gate, openingRows },
          inputs,
        ),
    };
  }
}
