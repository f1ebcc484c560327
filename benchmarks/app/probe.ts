import {
  type ApplicationRef,
  createComponent,
  Injector,
  runInInjectionContext,
} from '@angular/core';
import { idAt, PAGE_SIZE, ROW_HEIGHT, SCREEN_ROWS, titleOf } from '../posts';
import { Api } from './api';
import type { BenchList, Contender, Setup } from './contender';
import { Screen } from './screen';
import { storedBytes } from './stored-bytes';
import { RowSettings } from './views/post-row';
import { nextFrame, resultOf, sleep, until, untilFrame, untilRendered } from './waiting';
import { WriteMeter } from './write-meter';

/** A new tab's own start-up is over by then. */
const SETTLE_MS = 100;
const CHANGED_ROW = 5;

/** The steps that the runner takes in a page. Each fails unless the right rows result. */
export class Probe {
  private readonly writes = new WriteMeter();
  private readonly api = new Api((write) => this.writes.count(write));
  private readonly screenRows: number;
  private readonly screen: Screen;
  private readonly rowSettings: RowSettings;
  private opened: BenchList | undefined;

  constructor(
    private readonly app: ApplicationRef,
    private readonly contender: Contender,
    private readonly setup: Setup,
  ) {
    this.screenRows = setup.screenRows ?? SCREEN_ROWS;
    this.screen = new Screen(this.screenRows * ROW_HEIGHT, setup.layout);
    this.rowSettings = app.injector.get(RowSettings);
    this.rowSettings.isUneven = setup.hasUnevenRows ?? false;
  }

  async fill(count: number): Promise<void> {
    await this.inContext(() => this.contender.fill?.(this.api, this.setup, count));
    await this.writes.quiet();
  }

  /** Milliseconds until the application holds the first rows. Nothing is rendered. */
  async openToData(): Promise<number> {
    const start = await this.open();
    const { list } = this;
    const indices = Array.from({ length: SCREEN_ROWS }, (_, index) => index);
    list.want?.(SCREEN_ROWS);
    await until(() => indices.every((index) => list.postAt(index)));
    const time = performance.now() - start;
    const isRight = indices.every((index) => list.postAt(index)?.title === titleOf(idAt(index)));
    check(isRight, 'It holds the wrong rows.');
    return time;
  }

  /** Milliseconds until the first rows are in the DOM and laid out. */
  async openToScreen(): Promise<number> {
    const start = await this.open();
    const { component, bindings } = this.list.view;
    const view = createComponent(component, { environmentInjector: this.app.injector, bindings });
    this.screen.element.append(view.location.nativeElement as Element);
    this.app.attachView(view.hostView);
    // Rows that are uneven, or laid out otherwise, may fill the screen with fewer.
    if (!this.setup.hasUnevenRows) await untilRendered(() => this.screen.has(0, SCREEN_ROWS));
    this.screen.element.getBoundingClientRect();
    const time = performance.now() - start;
    // eslint-disable-next-line no-debugger -- The count of functions stops here. Nothing else attaches a debugger.
    debugger;
    check((await this.filledScreen()) === 0, 'It does not show the first rows.');
    return time;
  }

  /** Waits until nothing is being read, fetched or written. Returns the list's length. */
  async rest(): Promise<number> {
    await until(() => !this.list.isBusy());
    await this.writes.quiet();
    return this.list.length();
  }

  /** Milliseconds from a parsed reply to the last commit, with earlier writes finished first. */
  async addPage(): Promise<number> {
    const { list, writes } = this;
    const before = await this.rest();
    const starts: number[] = [];
    this.api.beforeReply = async () => {
      await writes.quiet();
      writes.records = 0;
      starts.push(performance.now());
    };
    await list.loadMore?.();
    await until(() => list.length() > before);
    await this.rest();
    this.api.beforeReply = undefined;
    check(starts.length === 1 && writes.records > 0, 'It did not fetch and store one page.');
    check(list.length() - before > PAGE_SIZE * 0.9, 'It grew by less than a page.');
    return writes.lastCommitAt - Math.min(...starts);
  }

  /** Gives a visible post a new title, or else its own again. */
  async changeItem(title = titleOf(idAt(CHANGED_ROW))) {
    const { list, writes, rowSettings } = this;
    await this.rest();
    const post = list.postAt(CHANGED_ROW);
    check(post !== undefined, 'The row to change is not loaded.');
    writes.records = rowSettings.renders = 0;
    const start = performance.now();
    await list.change?.({ ...post, title });
    await untilRendered(() => this.screen.titleAt(CHANGED_ROW) === title);
    await this.rest();
    check(writes.lastCommitAt > start, 'It did not store the change.');
    const time = writes.lastCommitAt - start;
    return { time, records: writes.records, renders: rowSettings.renders };
  }

  /** Selects a visible row, or unselects it. Counts the rows whose cells render. */
  async toggleRow(): Promise<number> {
    const { rowSettings, screen } = this;
    const ticked = () => screen.element.querySelectorAll(':checked').length;
    const [id, before] = [idAt((await this.filledScreen()) + CHANGED_ROW), ticked()];
    rowSettings.renders = rowSettings.tickRenders = 0;
    this.list.toggle?.(id);
    await untilFrame(() => (ticked() === before ? undefined : ticked()), 'the tick');
    return rowSettings.renders + rowSettings.tickRenders;
  }

  /** Pushes new posts at a rate a second. Gives the ms from when the last was due, until it showed and was stored. */
  async takePushes(count: number, rate: number) {
    const { list, screen, writes } = this;
    const sample = list.postAt(0);
    check(sample !== undefined, 'The list has no first row.');
    const [start, length] = [performance.now(), list.length()];
    const dueAt = (turn: number) => start + (turn * 1000) / rate;
    for (let turn = 1; turn <= count; turn++) {
      if (performance.now() < dueAt(turn)) await sleep(dueAt(turn) - performance.now());
      list.push?.({ ...sample, id: idAt(-turn), title: titleOf(idAt(-turn)) });
    }
    await untilRendered(() => screen.has(-count, SCREEN_ROWS));
    const shown = performance.now() - dueAt(count);
    check((await this.filledScreen()) === -count, 'It does not show the latest push first.');
    check((await this.rest()) === length + count, 'It has lost a push.');
    return { shown, stored: writes.lastCommitAt - dueAt(count) };
  }

  /** Milliseconds until a far row is on screen: in all, and from the first request for ids. */
  async reach(index: number) {
    await this.rest();
    const requests = this.api.idRequests;
    requests.length = 0;
    const start = performance.now();
    this.list.scrollToIndex?.(index);
    await untilRendered(() => this.screen.has(index, SCREEN_ROWS));
    this.screen.element.getBoundingClientRect();
    const end = performance.now();
    check((await this.filledScreen()) === index, 'It does not show the row.');
    await this.rest();
    await sleep(SETTLE_MS);
    await this.rest();
    const working = end - Math.min(...requests);
    return { time: end - start, working, requests: requests.length, bytes: await storedBytes() };
  }

  async refresh(): Promise<void> {
    const top = await this.filledScreen();
    await this.list.refresh?.();
    await this.rest();
    check((await this.filledScreen()) === top, 'The refresh lost the place.');
  }

  /** Scrolls even rows a screen at a time until `index` is at the top, and sees every row. */
  async readDownTo(index: number): Promise<void> {
    const { screen, screenRows } = this;
    const bringToTop = (top: number, isThere: () => boolean) =>
      untilFrame(() => {
        if (isThere()) return top;
        screen.scroller.scrollTop = top * ROW_HEIGHT;
        return undefined;
      }, `row ${top}`);
    for (let top = await this.filledScreen(); top < index;) {
      // Screens overlap, as a reader's do. After a jump the store would wait for the view to rest.
      const next = Math.min(top + screenRows - 5, index);
      screen.scroller.scrollTop = next * ROW_HEIGHT;
      top = await bringToTop(next, () => screen.has(next, screenRows));
    }
    await bringToTop(index, () => screen.topIndex() === index);
  }

  /** Scrolls rows of any height a little past `distance`, and lets each screen fill. */
  async readPast(distance: number): Promise<void> {
    const { height } = this.screen;
    for (let done = 0; done < distance + height; done += height / 2) {
      this.screen.scrollOn(height / 2);
      await this.filledScreen();
    }
  }

  /** Moves the scrollbar to a fraction of its travel. Returns the top row's index. */
  async jumpTo(fraction: number): Promise<number> {
    this.screen.jumpTo(fraction);
    await nextFrame();
    await nextFrame();
    return this.filledScreen();
  }

  /** Scrolls by `step` a frame: pixels, or below 1 a part of the whole. Counts the items shown. */
  async scrollFrames(frames: number, step: number): Promise<number> {
    this.rowSettings.renders = 0;
    const { scroller } = this.screen;
    const pixels = step < 1 ? step * scroller.scrollHeight : step;
    for (let frame = 0; frame < frames; frame++) {
      await nextFrame();
      this.screen.scrollOn(pixels);
    }
    await nextFrame();
    return this.rowSettings.renders;
  }

  /** Waits until the right rows fill the screen. Returns the top one's index. */
  filledScreen(): Promise<number> {
    return untilFrame(() => this.screen.topIndex(), 'a screen full of the right rows');
  }

  private get list(): BenchList {
    check(this.opened !== undefined, 'No list is open.');
    return this.opened;
  }

  /**
   * The browser shuts a site's files some time after their last use. Touching them first keeps
   * that timer out of the result. The contender still opens its own connection on the clock.
   */
  private async open(): Promise<number> {
    for (const { name = '' } of await indexedDB.databases()) {
      (await resultOf(indexedDB.open(name))).close();
    }
    await sleep(SETTLE_MS);
    const start = performance.now();
    this.opened = this.inContext(() => this.contender.open(this.api, this.setup));
    return start;
  }

  private inContext<T>(work: () => T): T {
    return runInInjectionContext(this.app.injector.get(Injector), work);
  }
}

function check(condition: boolean, problem: string): asserts condition {
  if (!condition) throw new Error(problem);
}
