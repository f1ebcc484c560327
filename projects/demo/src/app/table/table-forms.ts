import { ChangeDetectionStrategy, Component } from '@angular/core';
import { type IsActiveMatchOptions, RouterLink, RouterLinkActive } from '@angular/router';

/** The heading of both table pages, with the way from one to the other. */
@Component({
  selector: 'demo-table-forms',
  imports: [RouterLink, RouterLinkActive],
  template: `
    <h1>Table</h1>
    <nav aria-label="Forms of the table">
      @for (form of forms; track form.path) {
        <a
          class="button"
          [routerLink]="form.path"
          routerLinkActive="primary"
          [routerLinkActiveOptions]="samePath"
          ariaCurrentWhenActive="page"
          >{{ form.name }}</a
        >
      }
    </nav>
  `,
  styles: `
    :host,
    nav {
      display: flex;
      flex-wrap: wrap;
      justify-content: space-between;
      gap: 0.5rem;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class TableForms {
  protected readonly forms = [
    { path: '/table', name: 'Pages' },
    { path: '/table/scrolling', name: 'Scrolling' },
  ];
  protected readonly samePath: IsActiveMatchOptions = {
    paths: 'exact',
    queryParams: 'ignored',
    matrixParams: 'ignored',
    fragment: 'ignored',
  };
}
