import { DestroyRef, Directive, ElementRef, inject } from '@angular/core';

const PAUSE_MS = 2000;

/** A browser never asks again for a picture that has failed. */
@Directive({ selector: 'img[demoRetried]', host: { '(error)': 'retrySoon()' } })
export class RetriedImage {
  private readonly image = inject<ElementRef<HTMLImageElement>>(ElementRef).nativeElement;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor() {
    inject(DestroyRef).onDestroy(() => clearTimeout(this.timer));
  }

  protected retrySoon(): void {
    this.timer = setTimeout(() => this.image.setAttribute('src', this.image.src), PAUSE_MS);
  }
}
