import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { VList } from 'virtua/angular';
import type { Post } from '../../posts';
import { PostRow } from '../views/post-row';
import { inMemory } from './in-memory';

@Component({
  selector: 'bench-virtua-view',
  imports: [VList, PostRow],
  template: `
    <virtua-vlist class="scroller" [data]="posts()" [getKey]="idOf">
      <ng-template let-post><bench-row [post]="post" /></ng-template>
    </virtua-vlist>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class VirtuaView {
  readonly posts = input.required<readonly Post[]>();
  protected readonly idOf = (post: Post) => post.id;
}

export const contender = inMemory(VirtuaView);
