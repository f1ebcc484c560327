import {
  createComponent,
  DestroyRef,
  ElementRef,
  EnvironmentInjector,
  inject,
  type Type,
} from '@angular/core';

// What the directives beside the viewport share.

/** A viewport's elements, found from its host once it has been rendered. */
export class ViewportElements {
  readonly host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  readonly #found = new Map<string, HTMLElement>();

  get frame(): HTMLElement {
    return this.#first('.list-frame');
  }

  get scroller(): HTMLElement {
    return this.#first('.list-scroller');
  }

  /** A table's. */
  get head(): HTMLElement {
    return this.#first('.list-head');
  }

  /** The rows' parent. */
  get body(): HTMLElement {
    return this.#first('.list-rows');
  }

  get rows(): HTMLElement[] {
    return childrenOf(this.body);
  }

  /** The loading, empty and error views, above the rows and below them. */
  get notes(): HTMLElement[] {
    const { previousElementSibling: lead, nextElementSibling: footer } = this.body;
    return [lead, footer].flatMap(childrenOf);
  }

  /** The place among the rendered rows of the one that holds a node, or -1. */
  placeOf(node: EventTarget | null): number {
    return this.rows.findIndex((row) => row.contains(node as Node | null));
  }

  /** The viewport's own comes before that of any viewport in a row. */
  #first(selector: string): HTMLElement {
    const element = this.#found.get(selector) ?? (this.host.querySelector(selector) as HTMLElement);
    this.#found.set(selector, element);
    return element;
  }
}

export function childrenOf(parent: Element | null | undefined): HTMLElement[] {
  const children: HTMLElement[] = [];
  for (let it = parent?.firstElementChild; it; it = it.nextElementSibling) {
    children.push(it as HTMLElement);
  }
  return children;
}

/** Undefined removes one. Those that are right already are left, as any write restyles the element. */
export function setAttributes(
  element: Element,
  attributes: Record<string, string | number | boolean | undefined>,
): void {
  for (const name in attributes) {
    const value = attributes[name]?.toString() ?? null;
    if (value === element.getAttribute(name)) continue;
    if (value === null) element.removeAttribute(name);
    else element.setAttribute(name, value);
  }
}

/** A directive can have no styles, so it keeps a component that has nothing else. Angular tells such components apart by their selectors. */
export function useStylesOf(component: Type<unknown>): void {
  const styles = createComponent(component, { environmentInjector: inject(EnvironmentInjector) });
  inject(DestroyRef).onDestroy(() => styles.destroy());
}
