import { ScrollingModule } from '@angular/cdk/scrolling';
import { CdkTableModule } from '@angular/cdk/table';
import {
  ChangeDetectionStrategy,
  Component,
  createEnvironmentInjector,
  DestroyRef,
  Directive,
  EnvironmentInjector,
  inject,
  signal,
  type Type,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { PagedListDataSource } from 'ngx-list-store';
import { NEVER } from 'rxjs';
import { NumberList, numbers } from '../../specs/viewport/numbers-stage';
import { Posts, servePosts, show } from '../../specs/viewport/posts-stage';
import { until } from '../../specs/viewport/stage';

@Directive()
class SourcePage {
  readonly search = signal('');
  readonly list = inject(Posts).all.list(
    () => ({ search: this.search() }),
    inject(Posts).listOptions,
  );
  readonly source = new PagedListDataSource(this.list);
  titleOf = (row) => (row?.kind === 'item' ? row.item.title : '…');
}

@Component({
  imports: [ScrollingModule],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <cdk-virtual-scroll-viewport itemSize="40" style="height: 400px">
      <div
        *cdkVirtualFor="let row of source; trackBy: source.trackBy"
        class="row"
        style="height: 40px"
      >
        {{ titleOf(row) }}
      </div>
    </cdk-virtual-scroll-viewport>
  `,
})
class PlainList extends SourcePage {}

const TABLE = `
  <table cdk-table [dataSource]="source" [trackBy]="source.trackBy">
    <ng-container cdkColumnDef="title">
      <td *cdkCellDef="let row" cdk-cell>{{ titleOf(row) }}</td>
    </ng-container>
    <tr *cdkRowDef="let row; columns: ['title']" cdk-row class="row" style="height: 40px"></tr>
  </table>
`;

const VIRTUAL_TABLE = `
  <cdk-virtual-scroll-viewport itemSize="40" style="height: 400px">${TABLE}</cdk-virtual-scroll-viewport>
`;

@Component({
  imports: [ScrollingModule, CdkTableModule],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: VIRTUAL_TABLE,
})
class VirtualTable extends SourcePage {}

@Component({
  imports: [CdkTableModule],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: TABLE,
})
class WholeTable extends SourcePage {}

const titlesOf = (stage): string[] =>
  [...stage.fixture.nativeElement.querySelectorAll('.row')].map((row) => row.textContent.trim());
const postTitles = (start: number, end: number) => numbers(start, end).map((id) => `Post ${id}`);

describe('PagedListDataSource', () => {
  for (const [name, page] of [
    ['*cdkVirtualFor', PlainList],
    ['cdk-table in a viewport', VirtualTable],
  ] as [string, Type<SourcePage>][]) {
    describe(`with ${name}`, () => {
      async function showFrom(stage, id: number) {
        await until(() => {
          stage.find('cdk-virtual-scroll-viewport').scrollTop = id * 40;
          return titlesOf(stage).includes(`Post ${id}`);
        });
        await stage.settle();
      }

      it('shows the rows in view, and pages as they scroll', async () => {
        const { server } = servePosts(1000);
        const stage = show(page);
        await showFrom(stage, 0);
        expect(titlesOf(stage).slice(0, 10)).toEqual(postTitles(0, 10));
        await showFrom(stage, 200);
        expect(titlesOf(stage).join()).toContain(postTitles(200, 210).join());
        expect(titlesOf(stage).length).toBeLessThan(30);
        expect(Math.max(...server.requests.flatMap((it) => it.ids))).toBeLessThan(400);
      });

      it('shows a changed item in the same element', async () => {
        const { all } = servePosts(100);
        const stage = show(page);
        await showFrom(stage, 0);
        const element = stage.find('.row')!;
        await all.put([{ id: 0, title: 'Edited' }]);
        await stage.settle();
        expect(element.textContent!.trim()).toBe('Edited');
      });

      it('loads the rows in view for a new query that leaves the range as it was', async () => {
        servePosts(300, [], 300);
        const stage = show(page);
        for (const search of ['', 'Post', '']) {
          stage.host.search.set(search);
          await stage.settle();
          await showFrom(stage, search ? 200 : 199);
          await showFrom(stage, 200);
        }
        stage.host.search.set('Post');
        await stage.settle();
        expect(titlesOf(stage)).toContain('Post 200');
        expect(titlesOf(stage)).not.toContain('…');
      });
    });
  }

  it('gives a table outside a viewport the ids so far, and pages only on loadMore', async () => {
    servePosts(1000);
    const stage = await show(WholeTable).settle();
    expect(titlesOf(stage)).toEqual(postTitles(0, 60));
    await stage.host.list.loadMore();
    await stage.settle();
    const { length } = stage.host.list.data();
    expect(length).toBeGreaterThan(60);
    expect(length).toBeLessThanOrEqual(120);
    expect(titlesOf(stage)).toEqual(postTitles(0, length));
  });

  it('emits an array of the full length without reading its rows, until disconnected', () => {
    const list = new NumberList();
    list.ids.set(numbers(0, 1_000_000));
    const source = TestBed.runInInjectionContext(() => new PagedListDataSource(list));
    const viewer = { viewChange: NEVER };
    const emitted: (readonly unknown[])[] = [];
    source.connect(viewer).subscribe((rows) => emitted.push(rows));
    TestBed.tick();
    const rows = emitted[0]!;
    expect([Array.isArray(rows), rows.length, list.reads]).toEqual([true, 1_000_000, 0]);
    expect([rows[7], rows[1_000_000], rows.slice(-2)]).toEqual([7, undefined, [999_998, 999_999]]);

    source.disconnect(viewer);
    list.ids.set([]);
    TestBed.tick();
    expect(emitted.length).toBe(1);
  });

  it('works outside an injection context with a DestroyRef, and ends with it', async () => {
    const { all } = servePosts(5);
    const scope = createEnvironmentInjector([], TestBed.inject(EnvironmentInjector));
    const destroyRef = scope.get(DestroyRef);
    const list = all.list({ search: '' }, { destroyRef });
    expect(() => new PagedListDataSource(list)).toThrowError(/pass it a DestroyRef/);

    const observer = { next: jasmine.createSpy(), complete: jasmine.createSpy() };
    new PagedListDataSource(list, destroyRef).connect({ viewChange: NEVER }).subscribe(observer);
    await until(() => observer.next.calls.mostRecent().args[0].length === 5);
    scope.destroy();
    expect(observer.complete).toHaveBeenCalled();
  });
});

describe('PagedListDataSource with randomAccess', () => {
  for (const [name, page] of [
    ['*cdkVirtualFor', PlainList],
    ['a virtual cdk-table', VirtualTable],
  ] as const) {
    it(`lets ${name} jump to a far row in two requests`, async () => {
      const posts = Object.assign(servePosts(20_000), { listOptions: { randomAccess: true } });
      const stage = await show<SourcePage>(page).settle();
      const scroller = stage.find('cdk-virtual-scroll-viewport')!;
      await until(() => scroller.scrollHeight === 800_000);
      posts.server.requests.length = 0;
      scroller.scrollTop = 600_000;
      await until(() => titlesOf(stage).includes('Post 15005'));
      await stage.settle();
      expect(posts.server.requests.filter(({ kind }) => kind === 'list').length).toBe(2);
    });
  }
});
