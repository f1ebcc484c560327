import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { LIST_VIEWPORT } from 'ngx-list-store';
import { DjangoBooks } from './django-books';
import { JsonServer0Books } from './json-server-0-books';
import { JsonServer1Books } from './json-server-1-books';
import { RelayBooks } from './relay-books';

const RECIPES = {
  'json-server 0.17': () => inject(JsonServer0Books).all,
  'json-server 1': () => inject(JsonServer1Books).all,
  'Django, by page': () => inject(DjangoBooks).byPage,
  'Django, by offset': () => inject(DjangoBooks).byOffset,
  'Django, by cursor': () => inject(DjangoBooks).byCursor,
  'Relay, by cursor': () => inject(RelayBooks).byCursor,
  'Relay, by offset': () => inject(RelayBooks).byOffset,
};

export type Recipe = keyof typeof RECIPES;

/** Shows the list of the recipe that the URL names. */
@Component({
  selector: 'app-books',
  imports: [LIST_VIEWPORT],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <button type="button" (click)="books.fetchFirstPage()">Refresh</button>
    <output>{{ books.state() }} {{ books.data().length }}</output>
    <list-viewport [list]="books" label="Books" style="height: 720px">
      <a *listItem="let book of books" [href]="'/books/' + book.id">{{ book.title }}</a>
    </list-viewport>
  `,
})
export class BooksPage {
  private readonly recipe = new URLSearchParams(location.search).get('recipe') as Recipe;
  protected readonly books = RECIPES[this.recipe]().list('shelf');
}
