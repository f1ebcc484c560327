import { LiveAnnouncer } from '@angular/cdk/a11y';
import { type CdkDragDrop, DragDropModule } from '@angular/cdk/drag-drop';
import { CdkScrollable } from '@angular/cdk/scrolling';
import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, DOCUMENT, inject, viewChildren } from '@angular/core';
import { LIST_VIEWPORT, ListViewport } from 'ngx-list-store';

import { Icon } from '../ui/icon';
import { Notices } from '../ui/notices';
import { WriteBadge } from '../writes/write-badge';
import { type Card, Cards } from './cards';

const NAMES = { ideas: 'Ideas', writing: 'Writing', done: 'Done' };

/** For each arrow key: how many columns across, or before which row from the card's own. */
const STEPS: Partial<Record<string, { across?: number; down?: number }>> = {
  ArrowLeft: { across: -1 },
  ArrowRight: { across: 1 },
  ArrowUp: { down: -1 },
  ArrowDown: { down: 2 },
};

@Component({
  selector: 'demo-board-page',
  imports: [CdkScrollable, DecimalPipe, DragDropModule, Icon, LIST_VIEWPORT, WriteBadge],
  templateUrl: './board-page.html',
  styleUrl: './board-page.css',
  host: { class: 'list-page' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class BoardPage {
  private readonly document = inject(DOCUMENT);
  private readonly notices = inject(Notices);
  private readonly announcer = inject(LiveAnnouncer);
  private readonly viewports = viewChildren(ListViewport);
  protected readonly cards = inject(Cards);
  protected readonly columns = Object.entries(NAMES).map(([id, name]) => ({
    id,
    name,
    list: this.cards.all.list(id),
  }));

  protected drop({ item, dropPoint }: CdkDragDrop<unknown, unknown, Card>, place: number): void {
    const index = this.viewports()[place]?.dropIndexAt(dropPoint.x, dropPoint.y);
    if (index !== undefined) void this.move(item.data, place, index);
  }

  protected async step(event: KeyboardEvent, card: Card, from: number, row: number): Promise<void> {
    const { across = 0, down = 0 } = STEPS[event.key] ?? {};
    if (event.altKey || (across === 0 && down === 0)) return;
    event.preventDefault();
    const [column, viewport] = [this.columns[from + across], this.viewports()[from + across]];
    if (!column || !viewport) return;
    const wanted = across === 0 ? row + down : viewport.visibleRange().start;
    const index = Math.max(0, Math.min(wanted, column.list.data().length));
    if (!(await this.move(card, from + across, index))) return;
    const key = this.cards.all.keyOf(card.id);
    await viewport.scrollToKey(key, { align: 'nearest' });
    this.document.getElementById(`grip-${card.id}`)?.focus();
    void this.announcer.announce(`${column.name}, place ${column.list.data().indexOfKey(key) + 1}`);
  }

  private async move(card: Card, place: number, index: number): Promise<boolean> {
    const column = this.columns[place];
    if (!column) return false;
    const moved = this.cards.move(card.id, column.id, column.list.data(), index);
    return this.notices.attempt('Not moved.', moved);
  }
}
