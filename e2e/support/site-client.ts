export interface SiteAccess {
  /** The root of the REST API. */
  readonly url: string;
  readonly user: string;
  readonly password: string;
}

export interface PostJson {
  readonly id: number;
  readonly status: string;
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

  async trash(id: number): Promise<void> {
    await this.send('DELETE', `/${id}`, { _fields: 'id' });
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

  private async send<T>(method: string, path: string, query: Query, body?: object): Promise<T> {
    const { url, user, password } = this.access;
    const address = `${url}/wp/v2/posts${path}?${new URLSearchParams(query).toString()}`;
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
