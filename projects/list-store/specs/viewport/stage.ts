import { type ComponentFixture } from '@angular/core/testing';
import { By } from '@angular/platform-browser';
import { ListViewport } from 'ngx-list-store';

export const nextFrame = () => new Promise((resolve) => requestAnimationFrame(resolve));

/** Scroll events and resize observers have had their turn. */
export async function painted() {
  await nextFrame();
  await nextFrame();
}

/** For when a held reply keeps `whenStable` waiting. */
export async function until(condition: () => unknown) {
  const deadline = Date.now() + 20_000;
  while (!condition()) {
    if (Date.now() > deadline) throw new Error(`Never became true: ${condition}`);
    await nextFrame();
  }
  await painted();
}

/** A rendered `list-viewport`, measured and worked from the outside. */
export class Stage<Host> {
  constructor(readonly fixture: ComponentFixture<Host>) {
    fixture.autoDetectChanges();
  }

  get host() {
    return this.fixture.componentInstance;
  }

  get viewport(): ListViewport<unknown> {
    return this.fixture.debugElement.query(By.directive(ListViewport)).componentInstance;
  }

  get scroller() {
    return this.find('.list-scroller')!;
  }

  get viewHeight() {
    return this.scroller.clientHeight;
  }

  find(selector: string): HTMLElement | null {
    return this.fixture.nativeElement.querySelector(selector);
  }

  textOf(selector: string) {
    return this.find(selector)?.innerText.trim().replace(/\s+/g, ' ');
  }

  rows(): HTMLElement[] {
    return [...this.fixture.nativeElement.querySelectorAll('[role=listitem]')];
  }

  row(index: number) {
    return this.find(`[data-index="${index}"]`)!;
  }

  /** Pixels from the top of the view to the top of an element. */
  topOf(element: Element) {
    return element.getBoundingClientRect().top - this.scroller.getBoundingClientRect().top;
  }

  bottomOf(element: Element) {
    return this.topOf(element) + element.getBoundingClientRect().height;
  }

  /** The rows in view, without the sticky header and what it hides. */
  visibleRows() {
    const header = this.find('.list-stuck');
    const top = header ? this.bottomOf(header) : 0;
    return this.rows()
      .filter((row) => !row.matches('.list-stuck, .list-parked'))
      .filter((row) => this.bottomOf(row) > top + 1 && this.topOf(row) < this.viewHeight);
  }

  /** The first visible row's text and pixel. */
  place() {
    const [row] = this.visibleRows();
    return { text: row!.textContent!.trim(), top: this.topOf(row!) };
  }

  expectPlace({ text, top }: { text: string; top: number }) {
    const row = this.rows().find((it) => it.textContent!.trim() === text);
    expect(row && Math.abs(this.topOf(row) - top))
      .withContext(`pixels between "${text}" and ${top}`)
      .toBeLessThanOrEqual(1);
  }

  expectFilled() {
    const rows = this.visibleRows();
    expect(this.topOf(rows[0]!)).toBeLessThanOrEqual(1);
    expect(this.bottomOf(rows.at(-1)!)).toBeGreaterThanOrEqual(this.viewHeight - 1);
  }

  async settle() {
    await this.fixture.whenStable();
    await painted();
    await this.fixture.whenStable();
    return this;
  }

  async scrollBy(pixels: number) {
    this.scroller.scrollTop += pixels;
    await painted();
  }

  /** Sends a key to the focused element. Returns whether the browser would go on to act on it. */
  press(key: string, modifiers: KeyboardEventInit = {}) {
    return document.activeElement!.dispatchEvent(
      new KeyboardEvent('keydown', { key, bubbles: true, cancelable: true, ...modifiers }),
    );
  }
}
