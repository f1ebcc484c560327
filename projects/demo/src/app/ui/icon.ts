import { ChangeDetectionStrategy, Component, input } from '@angular/core';

const PATHS = {
  back: 'M12 4l-6 6 6 6',
  close: 'M5 5l10 10M15 5L5 15',
  grip: 'M7.5 5h.1M12.5 5h.1M7.5 10h.1M12.5 10h.1M7.5 15h.1M12.5 15h.1',
  plus: 'M10 4v12M4 10h12',
  refresh: 'M16 11.5a6.2 6.2 0 1 1-.8-4.8M15.8 3v4.2h-4.2',
  sliders: 'M3 6h14M3 14h14M7 3.5v5M13 11.5v5',
  trash: 'M3.5 6h13M7.5 6V3.5h5V6M5.2 6l.8 10.5h8L14.8 6',
};

@Component({
  selector: 'demo-icon',
  template: `<svg viewBox="0 0 20 20" aria-hidden="true"><path [attr.d]="paths[name()]" /></svg>`,
  styles: `
    svg {
      display: block;
      width: 1.125rem;
      fill: none;
      stroke: currentColor;
      stroke-width: 1.6;
      stroke-linecap: round;
      stroke-linejoin: round;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Icon {
  readonly name = input.required<keyof typeof PATHS>();
  protected readonly paths = PATHS;
}
