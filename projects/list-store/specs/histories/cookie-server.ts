import type { FakeWrite } from 'ngx-list-store/testing';
import { firstValueFrom, isObservable } from 'rxjs';
import { type Post, post, postServer, span } from '../posts';
import { SESSION_ENDS } from '../session-ends';
import { USERS } from './account-history';

export const NOBODY = 'nobody';

/** Each title begins with the name of the user whose post it is. */
export const ownerOf = ({ title }: Partial<Post>) => title!.split(' ')[0];

/** A server that has posts for each user, and believes the one cookie that all tabs share. */
export class CookieServer {
  user: string | null = USERS[0]!;
  /** How it answers writes until the next sign-in. */
  sessionEnd: string | undefined;
  /** The writes that have yet to arrive, each with the user whose cookie it has. */
  readonly underWay: { write: FakeWrite<Post>; user: string }[] = [];
  private readonly homes = new Map(
    [...USERS, NOBODY].map((user) => {
      const home = postServer(0);
      // The same ids for all, so that a write or an item that strays finds a place.
      home.items = span(1, 3).map((id) => post(id, { title: `${user} old ${id}` }));
      home.hold('write');
      return [user, home];
    }),
  );

  readonly fetchList = (query, request) => this.homeOf(this.user).fetchList(query, request);
  readonly fetchItems = (ids, request) => this.homeOf(this.user).fetchItems(ids, request);
  readonly create = (...args) => this.write('create', args);
  readonly update = (...args) => this.write('update', args);
  readonly delete = (...args) => this.write('delete', args);

  homeOf(user: string | null) {
    return this.homes.get(user ?? NOBODY)!;
  }

  private write(kind: string, args: unknown[]): Promise<any> {
    const { user, sessionEnd = user ? undefined : '401' } = this;
    if (sessionEnd) {
      const reply = SESSION_ENDS[sessionEnd]!();
      return isObservable(reply) ? firstValueFrom(reply) : reply;
    }
    const home = this.homeOf(user);
    const reply = home[kind](...args);
    this.underWay.push({ write: home.writes.at(-1)!, user: user! });
    return reply;
  }
}
