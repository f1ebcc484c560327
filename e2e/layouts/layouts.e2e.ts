import { AxeBuilder } from '@axe-core/playwright';
import { expect } from '@playwright/test';

import { test } from './layout-test';

const LAYOUTS = ['window', 'sidenav', 'grid', 'reversed', 'window&grid', 'window&reversed'];

for (const layout of [...LAYOUTS, 'window&restoring', 'window&grid&restoring']) {
  test(`Back and a reload return to the same pixel: ${layout}`, async ({ page, notes }) => {
    await notes.open(`${layout}&random`);
    await notes.goTo(1500);
    await page.mouse.move(400, 500);
    await page.mouse.wheel(0, -937);
    await notes.rest();
    const place = await notes.place();

    await notes.note(place.id).getByRole('link').click();
    await expect(page.getByRole('heading', { name: 'A note' })).toBeVisible();
    await page.goBack();
    await notes.expectPlace(place);
    await page.goForward();
    await expect(page.getByRole('heading', { name: 'A note' })).toBeVisible();
    await page.goBack();
    await notes.expectPlace(place);

    await page.reload();
    await notes.expectPlace(place);
  });
}

for (const layout of LAYOUTS) {
  test(`works by keyboard alone, and axe finds no violation: ${layout}`, async ({
    page,
    notes,
  }) => {
    const { keyboard } = page;
    const isReversed = layout.includes('reversed');
    const focused = page.locator(':focus');
    await notes.open(layout);

    await keyboard.press('Tab');
    await expect(page.getByRole('group', { name: 'Notes' })).toBeFocused();
    await keyboard.press('ArrowDown');
    await expect(focused).toHaveText('Note 0');
    const onward = layout.includes('grid') ? 'ArrowRight' : isReversed ? 'ArrowUp' : 'ArrowDown';
    for (let id = 1; id <= 70; id++) {
      await expect(notes.note(id)).toBeAttached();
      await keyboard.press(onward);
      await expect(focused).toHaveText(`Note ${id}`);
    }
    await expect(focused).toBeInViewport({ ratio: 0.98 });
    await notes.rest();
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0]?.html ?? ''}`)).toEqual([]);

    await keyboard.press('Enter');
    await expect(page).toHaveURL(/notes\/70$/);
    await page.goBack();
    await expect(notes.note(70)).toBeInViewport();
    await notes.note(70).getByRole('link').focus();
    await keyboard.press('Control+End');
    await keyboard.press('Tab');
    await expect(page.getByRole('button', { name: 'After the list' })).toBeFocused();
  });
}
