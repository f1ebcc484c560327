import { DOCUMENT } from '@angular/common';
import { HttpErrorResponse } from '@angular/common/http';
import {
  computed,
  inject,
  Injectable,
  Injector,
  runInInjectionContext,
  signal,
} from '@angular/core';
import { ListStoreService } from 'ngx-list-store';
import { firstValueFrom } from 'rxjs';

import { type Account, DEMO_ACCOUNT, isExposed } from '../wordpress/account';
import { PostsApi } from '../wordpress/posts-api';
import { isAccountChange, loadAccount, saveAccount } from './saved-account';

/** The site that the demo shows, and who is signed in to it. */
@Injectable({ providedIn: 'root' })
export class Site {
  private readonly store = inject(ListStoreService);
  private readonly injector = inject(Injector);
  private readonly current = signal(loadAccount());

  readonly account = this.current.asReadonly();
  readonly api = computed(() => this.apiOf(this.account()));
  /** The store's account. It has the site in it, as two sites' visitors see different posts. */
  readonly accountId = computed(() => `${this.account().user}@${this.account().root}`);
  readonly isDemo = computed(() => this.account().root === DEMO_ACCOUNT.root);
  readonly isSignedIn = computed(() => this.account().user !== '');
  readonly needsPassword = computed(() => this.isSignedIn() && !this.account().password);

  constructor() {
    // After a sign-out in another tab, this one must not go on with the password it remembers.
    const window = inject(DOCUMENT).defaultView;
    window?.addEventListener('storage', (event) => {
      if (isAccountChange(event)) window.location.reload();
    });
  }

  /** Rejects, and changes nothing, unless the site accepts the account. */
  async connect(account: Account): Promise<void> {
    if (!account.user !== !account.password) {
      throw new Error('Enter both a user name and an application password, or neither.');
    }
    if (account.password && isExposed(account.root)) {
      throw new Error('Use an https address: over http, others could read the password.');
    }
    await this.verify(account);
    this.use(account);
  }

  async signOut(): Promise<void> {
    await this.store.clear();
    this.use({ ...this.account(), user: '', password: '' });
  }

  private async verify(account: Account): Promise<void> {
    // WordPress takes a wrong password for none, so only asking for drafts shows the difference.
    const query = {
      status: account.user ? 'draft' : 'publish',
      search: '',
      order: 'newest',
    } as const;
    try {
      await firstValueFrom(this.apiOf(account).ids(query, { offset: 0, page: 1, limit: 1 }));
    } catch (cause) {
      const isRefusal =
        cause instanceof HttpErrorResponse && [400, 401, 403].includes(cause.status);
      const problem =
        isRefusal && account.user
          ? 'The site refused that user name and application password.'
          : `No WordPress posts were found at ${account.root}. Check the address.`;
      throw new Error(problem, { cause });
    }
  }

  private use(account: Account): void {
    saveAccount(account);
    this.current.set(account);
  }

  private apiOf(account: Account): PostsApi {
    return runInInjectionContext(this.injector, () => new PostsApi(account));
  }
}
