import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { writePosts } from './outbox';
import { edit, postServer } from './posts';
import { Tab } from './tab';
import { stable } from './waiting';

type User = string | null | undefined;

/** Servers for Ann, Bob and visitors, behind the one cookie that all tabs share. */
export function site() {
  const homes = Object.fromEntries(
    ['ann', 'bob', 'null'].map((user) => {
      const home = postServer(2);
      for (const id of [1, 2]) edit(home, id, { title: `${user} ${id}` });
      return [user, home];
    }),
  );
  const cookie = { user: 'ann' as User };
  const names = ['fetchList', 'fetchItems', 'create', 'update', 'delete'];
  const through = (name: string) => [name, (...args) => homes[`${cookie.user}`]![name](...args)];
  const server = Object.fromEntries(names.map(through));
  const databaseName = `spec-${crypto.randomUUID()}`;

  async function open(user: User, options: object = {}) {
    const account = signal(user);
    if (user !== undefined) cookie.user = user;
    const page = writePosts(new Tab({ account, databaseName, ...options }), server);
    const signIn = async (next: User) => {
      if (next !== undefined) cookie.user = next;
      account.set(next);
      TestBed.tick();
      await stable();
    };
    await stable();
    return { ...page, account, signIn, store: page.tab.store };
  }
  return { ann: homes['ann']!, bob: homes['bob']!, cookie, server, databaseName, open };
}
