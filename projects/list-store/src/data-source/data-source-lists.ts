import type { DestroyRef } from '@angular/core';
import type { CollectionListOptions } from '../collection/collection-api';
import { type ListDescriptor, listKeyOf, listNameOf } from '../model/list-descriptor';
import { checkPaging } from '../model/list-page';
import type { PagedListWrapper } from '../model/paged-list';
import { DataSourceRows, type OpeningRows } from './data-source-rows';
import { checkDataSource, type ItemSource } from './list-item-data-source';
import type { ListPlan } from '../wrapper/list-session';
import { createPagedListWrapper } from '../wrapper/paged-list-wrapper';
import type { ListHost } from '../wrapper/list-host';

type GetListOptions = Pick<CollectionListOptions, 'destroyRef' | 'manualPaging'>;

/** Opens the lists whose items the application keeps. */
export class DataSourceLists {
  private readonly openingRows = new WeakMap<object, OpeningRows<unknown>>();

  constructor(private readonly host: ListHost) {}

  open<T>(
    given: ListDescriptor | (() => ListDescriptor | undefined),
    source: ItemSource<T>,
    options: DestroyRef | GetListOptions,
  ): PagedListWrapper<T> {
    checkDataSource(source);
    checkPaging(source.paging);
    const { destroyRef, manualPaging = false }: GetListOptions =
      'onDestroy' in options ? { destroyRef: options } : options;
    const isFixed = typeof given !== 'function';
    const read = () => {
      const descriptor = isFixed ? given : given();
      return descriptor && this.planOf(descriptor, source, manualPaging);
    };
    return createPagedListWrapper(this.host, { caller: 'getList', read, isFixed, destroyRef });
  }

  private planOf<T>(
    descriptor: ListDescriptor,
    source: ItemSource<T>,
    manualPaging: boolean,
  ): ListPlan<T> {
    const { runtime } = this.host;
    const gate = this.host.gateOf(descriptor.typeIdentifier);
    const key = listKeyOf(descriptor);
    const subject = listNameOf(descriptor);
    const config = this.host.configOf(descriptor.config);
    const openingRows = (this.openingRows.get(source) ?? new WeakMap()) as OpeningRows<T>;
    this.openingRows.set(source, openingRows);
    return {
      descriptor,
      manualPaging,
      identity: { key, type: descriptor.typeIdentifier, cacheVersion: undefined, query: undefined },
      source: {
        subject,
        config,
        paging: source.paging ?? 'offset',
        fetchList: (request) => source.fetchList(descriptor, request),
      },
      createRows: (inputs) =>
        new DataSourceRows(
          { descriptor, source, subject, config, runtime, gate, openingRows },
          inputs,
        ),
    };
  }
}
