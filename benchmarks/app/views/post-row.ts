import { ChangeDetectionStrategy, Component, inject, Injectable, input } from '@angular/core';
import { type Post, ROW_HEIGHT } from '../../posts';

/** Their mean is ROW_HEIGHT, so even and uneven lists pass as many rows for one distance. */
const UNEVEN_HEIGHTS = [16, 40, 24, 64, 20, 32, 28];

@Injectable({ providedIn: 'root' })
export class RowSettings {
  isUneven = false;
  /** How often a row's template has run. */
  renders = 0;
  /** The same for a row's tick box. */
  tickRenders = 0;
}

/** The one row that every contender shows. */
@Component({
  selector: 'bench-row',
  template: `<b>{{ title() }}</b> <span>{{ post().author }}</span>
    <time>{{ post().modified }}</time>`,
  host: { '[attr.data-id]': 'post().id', '[style.height.px]': 'height()' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PostRow {
  readonly post = input.required<Post>();
  private readonly settings = inject(RowSettings);

  protected title(): string {
    this.settings.renders++;
    return this.post().title;
  }

  protected height(): number | undefined {
    if (!this.settings.isUneven) return ROW_HEIGHT;
    return UNEVEN_HEIGHTS[this.post().id % UNEVEN_HEIGHTS.length];
  }
}
