export interface SiteAccess {
  /** The root of the REST API. */
  readonly url: string;
  readonly user: string;
  readonly password: string;
}

export interface PostJson {
  readonly id: number;
  readonly status: string;
  readonly author: number;
  readonly modified_gmt: string;
  readonly title: { readonly raw: string };
}

type Query = Record<string, string>;

/** Reads and changes a site behind the demo's back, as another author would. */
export class SiteClient {
  constructor(readonly access: SiteAccess) {}

  /** The ids of the first `count` posts, in the server's order. */
  async ids(query: Query = {}, count = Infinity): Promise<number[]> {
    return (await this.list({ ...query, _fields: 'id' }, count)).map(({ id }) => id);
  }

  /** A line for each post, trashed ones too, which differs when the post has been saved. */
  async versions(): Promise<string[]> {
    const query = { status: 'publish,draft,trash', context: 'edit', orderby: 'id' };
    const posts = await this.list({ ...query, _fields: 'id,status,title.raw,modified_gmt' });
    return posts.map((it) => `${it.id} ${it.modified_gmt}: ${it.status} ${it.title.raw}`);
  }

  /** The posts in whose text this word shows. */
  async idsWith(word: string, query: Query): Promise<number[]> {
    const posts = await this.list({ ...query, _fields: 'id,title,excerpt,content' });
    const hasWord = (post: PostJson) => JSON.stringify(post).toLowerCase().includes(word);
    return posts.filter(hasWord).map(({ id }) => id);
  }

  async idAt(index: number, query: Query = {}): Promise<number> {
    const id = (await this.ids(query, index + 1))[index];
    if (id === undefined) throw new RangeError(`The site has no post at index ${index}.`);
    return id;
  }

  read(id: number): Promise<PostJson> {
    return this.send('GET', `/${id}`, { context: 'edit' });
  }

  async publish(title: string): Promise<number> {
    const post = { title, content: 'Written elsewhere.', status: 'publish' };
    return (await this.send<PostJson>('POST', '', { _fields: 'id' }, post)).id;
  }

  async rename(id: number, title: string): Promise<void> {
    await this.send('POST', `/${id}`, { _fields: 'id' }, { title });
  }

  /** Only the embedded server has this field. */
  async relate(id: number, related: number): Promise<void> {
    await this.send('POST', `/${id}`, { _fields: 'id' }, { meta: { related } });
  }

  async trash(id: number): Promise<void> {
    await this.send('DELETE', `/${id}`, { _fields: 'id' });
  }

  /** The user and the status of each post with this title. */
  async copiesOf(title: string): Promise<string[]> {
    const query = { search: `"${title}"`, status: 'publish,draft,trash' };
    const posts = await this.list({ ...query, _fields: 'author,status' });
    return posts.map(({ author, status }) => `${author} ${status}`);
  }

  /** An editor, who has to be given a password. */
  async addUser(username: string): Promise<number> {
    const user = {
      username,
      email: `${username}@example.org`,
      password: 'unused',
      roles: ['editor'],
    };
    return (await this.request<{ id: number }>('POST', '/users', {}, user)).id;
  }

  /** Ends the user's sessions, and gives a new application password. */
  async renewPassword(user: number): Promise<string> {
    const path = `/users/${user}/application-passwords`;
    await this.request('DELETE', path, {});
    return (await this.request<{ password: string }>('POST', path, {}, { name: 'demo' })).password;
  }

  private async list(query: Query, count = Infinity): Promise<PostJson[]> {
    const posts: PostJson[] = [];
    while (posts.length < count) {
      const slot = { per_page: '100', offset: String(posts.length) };
      const page = await this.send<PostJson[]>('GET', '', { ...query, ...slot });
      posts.push(...page);
      if (page.length < 100) break;
    }
    return posts.slice(0, count);
  }

  private send<T>(method: string, path: string, query: Query, body?: object): Promise<T> {
    return this.request(method, `/posts${path}`, query, body);
  }

  private async request<T>(method: string, path: string, query: Query, body?: object): Promise<T> {
    const { url, user, password } = this.access;
    const address = `${url}/wp/v2${path}?${new URLSearchParams(query).toString()}`;
    const response = await fetch(address, {
      method,
      headers: {
        Authorization: `Basic ${btoa(`${user}:${password}`)}`,
        'Content-Type': 'application/json',
      },
      body: JSON.stringify(body),
    });
    if (!response.ok) throw new Error(`${method} ${address}: ${await response.text()}`);
    return (await response.json()) as T;
  }
}
