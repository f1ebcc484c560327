import { NO_ACCOUNT } from '../model/account';

/**
 * The account that the latest tab signed in as, and so whose cookie all tabs send. It is in
 * `localStorage`, which can be read in the very moment of a request, also by a tab that was frozen.
 */
export class SignInRegister {
  /** It stands in if `localStorage` is denied, or the application has emptied it. */
  lastHeard = NO_ACCOUNT;
  readonly #key: string;

  /** A server has no `page`. */
  constructor(
    private readonly page: Window | undefined,
    databaseName: string,
  ) {
    this.#key = `ngx-list-store:account:${databaseName}`;
  }

  read(): string {
    this.#use((storage) => (this.lastHeard = storage.getItem(this.#key) ?? this.lastHeard));
    return this.lastHeard;
  }

  write(account: string): void {
    this.lastHeard = account;
    // If there is no room for the new name, the old one must not stay.
    this.#use((storage) => storage.removeItem(this.#key));
    this.#use((storage) => storage.setItem(this.#key, account));
  }

  #use(action: (storage: Storage) => unknown): void {
    try {
      if (this.page) action(this.page.localStorage);
    } catch {
      // The tabs' messages have to do.
    }
  }
}
