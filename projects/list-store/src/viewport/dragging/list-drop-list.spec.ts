import { type CdkDragDrop, DragDropModule } from '@angular/cdk/drag-drop';
import { Component, ErrorHandler, inject, signal, viewChildren } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { LIST_VIEWPORT, ListViewport } from 'ngx-list-store';
import { harnessOf } from '../../../specs/viewport/harness';
import { Posts, postsOf, servePosts, show } from '../../../specs/viewport/posts-stage';
import { painted, type Stage, until } from '../../../specs/viewport/stage';

@Component({
  imports: [DragDropModule, LIST_VIEWPORT],
  styles: `
    .cdk-drag-animating {
      transition: transform var(--flight, 0s);
    }
  `,
  template: `
    <div
      cdkDropListGroup
      style="position: fixed; top: 0; left: 0; display: flex; background: white"
    >
      @for (list of lists; track list; let at = $index) {
        <list-viewport
          #viewport
          [list]="list"
          [label]="at ? 'Right' : 'Left'"
          [reversed]="reversed()"
          [minColumnWidth]="columnWidth()"
          style="height: 300px; width: 200px"
          cdkDropList
          (cdkDropListDropped)="onDropped($event, viewport)"
        >
          <div *listItem="let post of list" cdkDrag [cdkDragData]="post.id" style="height: 30px">
            {{ post.title }}
          </div>
        </list-viewport>
      }
    </div>
  `,
})
class Board {
  readonly posts = inject(Posts);
  readonly reversed = signal(false);
  readonly columnWidth = signal<number | undefined>(undefined);
  readonly lists = ['Post', 'Post 1'].map((search) => this.posts.all.list({ search }));
  readonly viewports = viewChildren(ListViewport);
  readonly drops: string[] = [];
  lastDrop: CdkDragDrop<unknown> | undefined;

  onDropped(event: CdkDragDrop<unknown>, viewport: ListViewport<any>) {
    const index = viewport.dropIndexAt(event.dropPoint.x, event.dropPoint.y);
    const before = viewport
      .list()
      .data()
      .at(index ?? -1)?.id;
    this.lastDrop = event;
    this.drops.push(`${event.item.data} before ${before} in ${viewport.label()}`);
  }
}

const mouse = (type: string, clientX: number, clientY: number, target: Node = document) =>
  target.dispatchEvent(
    new MouseEvent(type, { clientX, clientY, bubbles: true, buttons: 1, detail: 1 }),
  );

async function lift(stage: Stage<Board>, index: number) {
  const card = stage.row(index).firstElementChild!;
  const { top } = card.getBoundingClientRect();
  mouse('mousedown', 50, top + 5, card);
  await moveTo(50, top + 15);
}

async function moveTo(x: number, y: number) {
  mouse('mousemove', x, y);
  mouse('mousemove', x, y);
  await painted();
}

async function dropAt(stage: Stage<Board>, x: number, y: number) {
  const { length } = stage.host.drops;
  await moveTo(x, y);
  mouse('mouseup', x, y);
  await until(() => stage.host.drops.length > length);
  await stage.settle();
  return stage.host.drops.at(-1);
}

const idAt = (x: number, y: number) =>
  document.elementFromPoint(x, y)!.textContent!.replace(/\D/g, '');

describe('dragging with the CDK', () => {
  let errors: jasmine.Spy;
  const open = (count = 2000) => {
    servePosts(count);
    errors = spyOn(TestBed.inject(ErrorHandler), 'handleError');
    return show(Board).settle();
  };
  afterEach(() => expect(errors).not.toHaveBeenCalled());

  it('drops within a list and into another, and tells the list’s own indices', async () => {
    const stage = await open();
    const [left, right] = [await harnessOf(stage, 'Left'), await harnessOf(stage, 'Right')];
    const indices = () => [stage.host.lastDrop!.previousIndex, stage.host.lastDrop!.currentIndex];
    await stage.viewport.scrollToIndex(40);
    await left.dragRow('Post 41', { before: 'Post 45' });
    expect(indices()).toEqual([41, 44]);
    await left.dragRow('Post 41', { to: right, before: 'Post 12' });
    expect(indices()).toEqual([41, 3]);
    await left.dragRow('Post 41', { before: 'Post 40' });
    expect(stage.host.drops).toEqual([
      '41 before 45 in Left',
      '41 before 12 in Right',
      '41 before 40 in Left',
    ]);
  });

  it('shows a line where the row would land, and shifts no row', async () => {
    const stage = await open();
    const lines = () =>
      [...document.querySelectorAll<HTMLElement>('.list-drop-line')].map(
        (it) => it.style.visibility || it.getBoundingClientRect().top,
      );
    await lift(stage, 1);
    await moveTo(50, 140);
    expect([lines(), idAt(50, 100)]).toEqual([[150, 'hidden'], '3']);
    await moveTo(250, 130);
    expect([lines(), idAt(250, 130)]).toEqual([['hidden', 120], '13']);
    expect(await dropAt(stage, 50, 100)).toBe('1 before 3 in Left');
    expect(lines()).toEqual(['hidden', 'hidden']);
  });

  for (const [where, x] of [
    ['its own list', 50],
    ['another list', 250],
  ] as const) {
    it(`scrolls ${where} near its edge, while the server changes both`, async () => {
      const stage = await open();
      const viewport = stage.host.viewports()[x > 200 ? 1 : 0]!;
      await lift(stage, 1);
      await moveTo(x, 299);
      await until(() => viewport.visibleRange().start > 70);
      await moveTo(x, 150);
      await stage.host.posts.all.remove([0, 2, 10]);
      await stage.host.posts.all.put(postsOf(-2, 0));
      await stage.settle();
      const row = document.elementFromPoint(x, 150)!.getBoundingClientRect();
      const expected = `1 before ${idAt(x, 150)} in ${viewport.label()}`;
      expect(await dropAt(stage, x, row.top + 3)).toBe(expected);
    });
  }

  it('keeps the dragged row until the drop, though it leaves the list', async () => {
    const stage = await open();
    await lift(stage, 2);
    await stage.host.posts.all.remove([2]);
    await stage.settle();
    expect(await dropAt(stage, 250, 95)).toBe('2 before 12 in Right');
    await until(() => !stage.find('.list-parked'));
  });

  it('lets rows come and go while the preview flies to its place', async () => {
    const stage = await open();
    document.body.style.setProperty('--flight', '300ms');
    for (const x of [50, 250]) {
      await lift(stage, 3);
      const dropped = dropAt(stage, x, 155);
      await until(() => document.querySelector('.cdk-drag-animating'));
      await stage.host.posts.all.put(postsOf(-x, 1 - x));
      expect(await dropped).toContain(x > 200 ? 'Right' : 'Left');
    }
    document.body.style.removeProperty('--flight');
  });

  it('finds the place of a drop in any layout', async () => {
    const stage = await open(4);
    const at = (x: number, y: number) => stage.viewport.dropIndexAt(x, y);
    expect([at(50, 5), at(50, 20), at(50, 290), at(201, 5), at(50, 301), at(NaN, 5)]).toEqual([
      0,
      1,
      4,
      undefined,
      undefined,
      undefined,
    ]);
    stage.host.reversed.set(true);
    await stage.settle();
    expect([at(50, 295), at(50, 275), at(50, 5)]).toEqual([0, 1, 4]);
    stage.host.reversed.set(false);
    stage.host.columnWidth.set(80);
    await stage.settle();
    expect([at(5, 25), at(80, 5), at(175, 5), at(5, 45)]).toEqual([0, 1, 2, 2]);
    await stage.host.posts.all.remove([0, 1, 2, 3]);
    await stage.settle();
    expect(at(50, 100)).toBe(0);
  });
});
