import type { DestroyRef } from '@angular/core';
import { type ListDescriptor, listKeyOf, listNameOf } from '../model/list-descriptor';
import { checkPaging } from '../model/list-page';
import type { PagedListWrapper } from '../model/paged-list';
import { DataSourceRows, type OpeningRows } from './data-source-rows';
import { checkDataSource, type ItemSource } from './list-item-data-source';
import type { ListPlan } from './list-session';
import { createPagedListWrapper } from './paged-list-wrapper';
import type { StoreEngine } from './store-engine';

/** Opens the lists whose items the application keeps. */
export class DataSourceLists {
  private readonly openingRows = new WeakMap<object, OpeningRows<unknown>>();

  constructor(private readonly engine: StoreEngine) {}

  open<T>(
    given: ListDescriptor | (() => ListDescriptor | undefined),
    source: ItemSource<T>,
    destroyRef: DestroyRef | undefined,
  ): PagedListWrapper<T> {
    checkDataSource(source);
    checkPaging(source.paging);
    const isFixed = typeof given !== 'function';
    const read = () => {
      const descriptor = isFixed ? given : given();
      return descriptor && this.planOf(descriptor, source);
    };
    return createPagedListWrapper(this.engine, { caller: 'getList', read, isFixed, destroyRef });
  }

  private planOf<T>(descriptor: ListDescriptor, source: ItemSource<T>): ListPlan<T> {
    const { runtime } = this.engine;
    const key = listKeyOf(descriptor);
    const subject = listNameOf(descriptor);
    const config = this.engine.configOf(descriptor.config);
    const openingRows = (this.openingRows.get(source) ?? new WeakMap()) as OpeningRows<T>;
    this.openingRows.set(source, openingRows);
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
        new DataSourceRows({ descriptor, source, subject, config, runtime, openingRows }, inputs),
    };
  }
}
