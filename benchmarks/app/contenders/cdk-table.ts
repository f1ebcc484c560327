import { ScrollingModule } from '@angular/cdk/scrolling';
import { CdkTableModule } from '@angular/cdk/table';
import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { type Post, ROW_HEIGHT } from '../../posts';
import { PostRow } from '../views/post-row';
import { inMemory } from './in-memory';

@Component({
  selector: 'bench-cdk-table-view',
  imports: [CdkTableModule, PostRow, ScrollingModule],
  template: `
    <cdk-virtual-scroll-viewport [itemSize]="rowHeight" style="overflow-anchor: none">
      <cdk-table [dataSource]="posts()" [trackBy]="idOf" style="display: block">
        @for (name of names; track name) {
          <ng-container [cdkColumnDef]="name">
            <cdk-header-cell *cdkHeaderCellDef class="header">{{ name }}</cdk-header-cell>
            @switch (name) {
              @case ('tick') {
                <cdk-cell *cdkCellDef><input type="checkbox" aria-label="Select" /></cdk-cell>
              }
              @case ('title') {
                <cdk-cell *cdkCellDef="let post"><bench-row [post]="post" /></cdk-cell>
              }
              @default {
                <cdk-cell *cdkCellDef="let post">{{ post[name] }}</cdk-cell>
              }
            }
          </ng-container>
        }
        <cdk-header-row *cdkHeaderRowDef="names; sticky: true" class="cells" />
        <cdk-row *cdkRowDef="let post; columns: names" class="cells" />
      </cdk-table>
    </cdk-virtual-scroll-viewport>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class CdkTableView {
  readonly posts = input.required<readonly Post[]>();
  protected readonly rowHeight = ROW_HEIGHT;
  protected readonly names = ['tick', 'title', 'author', 'modified', 'id'];
  protected readonly idOf = (_: number, post: Post) => post.id;
}

export const contender = inMemory(CdkTableView);
