import { isPlatformServer } from '@angular/common';
import {
  computed,
  DestroyRef,
  DOCUMENT,
  effect,
  inject,
  Injectable,
  Injector,
  NgZone,
  PLATFORM_ID,
  signal,
  TransferState,
  untracked,
} from '@angular/core';
import type { CollectionHost } from '../collection/collection-host';
import { checkDefinition, type Definition } from '../items/collection-definition';
import { isSignedIn, NO_ACCOUNT, VISITOR } from '../model/account';
import { advised } from '../model/development';
import { type ListConfig, resolveConfig } from '../model/list-config';
import { ListError } from '../model/list-error';
import { Tick } from '../model/tick';
import { AccountHomes } from '../storage/account-homes';
import { SignInRegister } from '../storage/sign-in-register';
import { TabChannel, type TabEvent } from '../storage/tab-channel';
import type { SignIn } from '../wrapper/list-host';
import { AccountOption } from './account-option';
import { injectRuntime } from './angular-runtime';
import { STORE_SETTINGS } from './list-store-options';
import { type Defined, StoreEngine } from './store-engine';
import { ReceivedState, type Rendered, sendState } from './transfer';

/** Keeps one `StoreEngine` for the account in force, and tells other tabs whose that is. */
@Injectable({ providedIn: 'root' })
export class Accounts implements CollectionHost {
  readonly injector = inject(Injector);
  readonly followers = new Set<() => void>();
  readonly #settings = inject(STORE_SETTINGS);
  readonly #zone = inject(NgZone);
  private readonly runtime = injectRuntime();
  readonly #page = isPlatformServer(inject(PLATFORM_ID))
    ? undefined
    : (inject(DOCUMENT).defaultView ?? undefined);
  // A server's disk would be shared between requests, whatever the options say.
  readonly isPersistent = this.#settings.storage === 'indexeddb' && this.#page !== undefined;
  readonly hasAccountOption = this.#settings.account !== undefined;

  readonly #option = new AccountOption(this.#settings.account, this.runtime);
  readonly #homes: AccountHomes;
  readonly #register: SignInRegister;
  readonly #received: ReceivedState;
  readonly #tabs: TabChannel | undefined;
  readonly #definitions = new Map<string, Defined>();
  /** Those that `current` has made and `inForce` has yet to end. */
  readonly #engines = new Set<StoreEngine>();
  readonly #clears = new Tick();
  readonly #superseded = signal<SignIn | undefined>(undefined);
  #active: StoreEngine | undefined;
  #lastSignedIn: string | undefined;
  #isDestroyed = false;

  readonly #signIn = computed((): SignIn | undefined => {
    const account = this.#isDestroyed ? undefined : this.#option.name();
    return account === undefined ? undefined : { account };
  });

  readonly current = computed(() => {
    this.#clears.track();
    const signIn = this.#signIn();
    if (this.#isDestroyed) return this.#active;
    return signIn && untracked(() => this.#zone.runOutsideAngular(() => this.#newEngine(signIn)));
  });

  readonly isSuperseded = computed(() => this.#superseded() === (this.#signIn() ?? null));

  constructor() {
    const { databaseName } = this.#settings;
    const page = this.#page;
    const runtime = this.runtime;
    const state = inject(TransferState);
    this.#homes = new AccountHomes(this.isPersistent ? databaseName : undefined, runtime);
    this.#register = new SignInRegister(page, databaseName);
    this.#received = new ReceivedState(state, databaseName, runtime.clock);
    // Angular's build defines the flag, so that a browser's bundle leaves this out.
    if (!page && (ngDevMode || typeof ngServerMode === 'undefined' || ngServerMode))
      sendState(state, databaseName, () => renderedBy(this.#active, this.#settings.transferState));

    const onStorage = () => this.#checkRegister();
    this.#tabs = this.#zone.runOutsideAngular(() => {
      page?.addEventListener('storage', onStorage);
      // A test's imitation of a browser may lack both.
      const hasTabs = page && 'BroadcastChannel' in globalThis && 'addEventListener' in globalThis;
      return hasTabs
        ? new TabChannel(databaseName, runtime.clock, (it) => this.#hear(it))
        : undefined;
    });
    inject(DestroyRef).onDestroy(() => {
      page?.removeEventListener('storage', onStorage);
      untracked(() => this.#destroy());
    });
    this.inForce();
  }

  /** Begins to follow an `account` function. */
  start(): void {
    if (typeof this.#settings.account !== 'function') return;
    this.#option.start();
    this.inForce();
    effect(() => (this.current(), this.inForce()), { injector: this.injector });
  }

  /** The one place where an account's time ends and the next one's begins. */
  inForce(): StoreEngine | undefined {
    return untracked(() => {
      const [before, engine] = [this.#active, this.current()];
      if (engine === before && this.#engines.size <= Number(Boolean(engine))) return engine;
      this.#active = engine;
      for (const other of this.#engines) if (other !== engine) this.#end(other, false);
      if (engine && engine.signIn !== before?.signIn) this.#announce(engine.signIn.account);
      for (const follower of [...this.followers]) follower();
      return engine;
    });
  }

  required(): StoreEngine {
    const engine = this.inForce();
    if (engine) return engine;
    const advice =
      ngDevMode && 'Wait until the account function gives an id, or null for a visitor.';
    throw new ListError('permission', advised('It is not known yet whose data this is.', advice));
  }

  configOf(...layers: (Partial<ListConfig> | undefined)[]): ListConfig {
    return resolveConfig(this.#settings.defaults, ...layers);
  }

  define(definition: Definition): void {
    checkDefinition(definition);
    const type = definition.typeIdentifier;
    this.#definitions.set(type, { definition, config: this.configOf(definition.config) });
    for (const engine of this.#engines) engine.define(type);
  }

  async clear(): Promise<void> {
    const account = this.inForce()?.signIn.account;
    const own = account === undefined ? undefined : this.#clearEverywhere(account);
    // The application may have forgotten its user already.
    const clearLast = async () =>
      this.#clearEverywhere(this.#lastSignedIn ?? (await this.#homes.lastSignedIn()));
    await Promise.all([own, (account ?? VISITOR) === VISITOR && clearLast()]);
  }

  #newEngine(signIn: SignIn): StoreEngine {
    const page = this.#page;
    const runtime = this.runtime;
    const definitions = this.#definitions;
    const received = this.#received;
    const homes = this.#homes;
    const { account } = signIn;
    const engine: StoreEngine = new StoreEngine(signIn, {
      ...{ page, runtime, definitions, received },
      maxAge: this.#settings.maxAge,
      home: homes.of(account),
      earlierWork: homes.workOn(account),
      visitOthers: (work) => homes.visitAllBut(account, work),
      rival: () => {
        if (this.inForce() !== engine || this.#isDestroyed) return 'here';
        return this.#checkRegister() ? 'elsewhere' : undefined;
      },
      tellTabs: (notice) => this.#tabs?.post({ ...notice, account }),
      onCleared: (position) => {
        homes.noteWiped(account, position);
        if (this.inForce() === engine) this.#startAfresh(account);
      },
    });
    this.#engines.add(engine);
    return engine;
  }

  #end(engine: StoreEngine, isCleared: boolean): void {
    this.#engines.delete(engine);
    this.#homes.waitFor(engine.signIn.account, engine.end(isCleared));
  }

  #announce(account: string): void {
    if (isSignedIn(account)) this.#lastSignedIn = account;
    if (account !== NO_ACCOUNT) this.#homes.enter(account);
    if (this.#register.read() === account) return;
    this.#register.write(account);
    this.#tabs?.post({ kind: 'signed-in', account });
  }

  /** True if this tab's account is no longer the one whose cookie the browser sends. */
  #checkRegister(): boolean {
    const engine = this.inForce();
    if (!engine) return false;
    const isSuperseded = this.#register.read() !== engine.signIn.account;
    untracked(() => {
      if (isSuperseded === this.isSuperseded()) return;
      this.#superseded.set(isSuperseded ? engine.signIn : undefined);
      if (isSuperseded) engine.halt();
      else engine.goOn();
    });
    return isSuperseded;
  }

  async #clearEverywhere(account: string): Promise<void> {
    let position: number | undefined;
    try {
      position = await this.#clearHere(account);
    } finally {
      this.#tabs?.post({ kind: 'cleared', account, position });
    }
  }

  #clearHere(account: string): Promise<number | undefined> {
    const wiped = this.#homes.wipe(account);
    this.#startAfresh(account);
    return wiped;
  }

  /** Gives the account a new engine, if it is in force. */
  #startAfresh(account: string): void {
    this.#received.discard();
    const active = this.#active;
    if (active?.signIn.account !== account || !this.#engines.has(active)) return;
    this.#end(active, true);
    this.#clears.fire();
    this.inForce();
  }

  #hear(event: TabEvent): void {
    const engine = this.inForce();
    const own = 'account' in event && event.account === engine?.signIn.account ? engine : undefined;
    switch (event.kind) {
      case 'stored':
        return own?.hear(event);
      case 'polling':
        return own?.pagers.find(event.list)?.poller.hear(event);
      case 'resumed':
        this.#checkRegister();
        return engine?.hear(undefined);
      case 'signed-in':
        this.#register.lastHeard = event.account;
        // A tab that was frozen through a sign-out and this sign-in has never seen itself superseded.
        return this.#checkRegister() ? undefined : own?.goOn();
      case 'cleared':
        this.#hearCleared(event.account, event.position, own);
    }
  }

  #hearCleared(account: string, position: number | undefined, own?: StoreEngine): void {
    // The sender could not reach the disk, or uses none. This tab may.
    if (position === undefined) this.#clearHere(account).catch(() => undefined);
    else if (this.#homes.noteWiped(account, position)) {
      // An engine that has read the database since holds nothing from before.
      const isAhead = position <= (own?.context.storage.position ?? 0);
      if (!isAhead) this.#startAfresh(account);
    }
  }

  #destroy(): void {
    this.#isDestroyed = true;
    for (const engine of this.#engines) this.#end(engine, false);
    this.#tabs?.close();
    this.#homes.close();
  }
}

function renderedBy(active: StoreEngine | undefined, sendsRows: boolean): Rendered {
  const engine = sendsRows ? active : undefined;
  return {
    account: active?.signIn.account ?? NO_ACCOUNT,
    pagers: engine?.pagers.inMemory() ?? [],
    collections: [...(engine?.collections.values() ?? [])],
  };
}
