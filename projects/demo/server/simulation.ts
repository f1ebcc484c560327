import { setTimeout as sleep } from 'node:timers/promises';

import { Board } from './extras/board';
import { ChatRoom } from './extras/chat-room';
import { KeptReplies } from './kept-replies';
import { mergeSwitches } from './merge-switches';
import { churnOnce } from './posts/churn';
import { PostStore } from './posts/post-store';
import { ALL_OFF, type Switches } from './switches';

const CHURN_INTERVAL_MS = 2000;

/** The state that `/control` governs: the posts, the chat, the board, the switches and the churn timer. */
export class Simulation {
  store: PostStore;
  room = new ChatRoom();
  board = new Board();
  replies = new KeptReplies();
  switches: Switches = ALL_OFF;

  private churnTimer: NodeJS.Timeout | undefined;

  constructor(private readonly postCount: number) {
    this.store = new PostStore(postCount);
  }

  change(changes: Record<string, unknown>): void {
    this.switches = mergeSwitches(this.switches, changes);
    if (this.switches.churn) {
      this.churnTimer ??= setInterval(() => {
        churnOnce(this.store);
      }, CHURN_INTERVAL_MS);
    } else {
      this.stopChurn();
    }
  }

  /** Waits out the latency, then decides what becomes of one request. */
  async nextOutcome(): Promise<'answer' | 'fail' | 'drop'> {
    const { latency, offline } = this.switches;
    // Unreferenced, so that a long delay cannot keep the process alive after the server closes.
    if (latency > 0 && !offline) await sleep(latency, undefined, { ref: false });
    if (this.switches.offline) return 'drop';
    return Math.random() < this.switches.failureRate ? 'fail' : 'answer';
  }

  reset(): void {
    this.change(ALL_OFF);
    this.store = new PostStore(this.postCount);
    this.room = new ChatRoom();
    this.board = new Board();
    this.replies = new KeptReplies();
  }

  stopChurn(): void {
    clearInterval(this.churnTimer);
    this.churnTimer = undefined;
  }
}
