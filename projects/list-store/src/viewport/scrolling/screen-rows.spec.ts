import fc from 'fast-check';
import { ScreenRows } from './screen-rows';

/** Stretches of items, with a header or without one, as at the top and in a hole. */
const anyRows = fc
  .tuple(
    fc.array(fc.tuple(fc.boolean(), fc.integer({ min: 1, max: 9 })), { maxLength: 6 }),
    fc.boolean(),
  )
  .map(([stretches, hasEnd]) => {
    const rows: { kind: string; header: number }[] = [];
    for (const [hasHeader, size] of stretches) {
      const header = hasHeader ? rows.length : -1;
      if (hasHeader) rows.push({ kind: 'header', header });
      rows.push(...Array(size).fill({ kind: 'item', header }));
    }
    return hasEnd ? [...rows, { kind: 'end', header: rows.at(-1)?.header ?? -1 }] : rows;
  });

function forAnyScreen(check: (screen: ScreenRows, rows, all: number[]) => void) {
  const property = fc.property(
    anyRows,
    fc.boolean(),
    fc.integer({ min: 1, max: 5 }),
    (rows, isReversed, columns) => {
      const list: any = {
        length: rows.length,
        headerIndexAt: (index) => rows[index]?.header ?? -1,
        positionAt: (index) => (rows[index]?.kind === 'item' ? index + 1 : undefined),
      };
      check(new ScreenRows(list, { isReversed, columns }), rows, [...rows.keys()]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
}

describe('rows on screen', () => {
  it('are the list’s, each once, with the items in its order or the opposite', () => {
    forAnyScreen((screen, rows, all) => {
      const shown = all.map((place) => screen.toList(place));
      expect(shown.map((index) => screen.fromList(index))).toEqual(all);
      const others = (indices) => indices.filter((index) => rows[index].kind !== 'header');
      expect(others(shown)).toEqual(screen.isReversed ? others(all).reverse() : others(all));
    });
  });

  it('have each header right above its section', () => {
    forAnyScreen((screen, rows, all) => {
      const isRight = all.every((place) => {
        const { kind, header } = rows[screen.toList(place)];
        if (kind !== 'item' || header < 0) return true;
        const top = screen.headerIndexAt(place);
        const between = all.slice(top, place).map((it) => rows[screen.toList(it)].header);
        return screen.toList(top) === header && top < place && between.every((it) => it === header);
      });
      expect(isRight).toBeTrue();
    });
  });

  it('are cut into lines that fit, each of one section, and full but for its last', () => {
    forAnyScreen((screen, rows, all) => {
      const isRight = all.every((place) => {
        const { start, end } = screen.lineAt(place);
        const line = all.slice(start, end);
        const indices = line.map((it) => screen.toList(it));
        const { kind, header } = rows[screen.toList(place)];
        const next = rows[Math.max(...indices) + 1];
        const mayBeShort = header < 0 || next?.kind !== 'item' || next.header !== header;
        return (
          line.includes(place) &&
          line.every((it) => screen.lineAt(it).start === start && screen.lineAt(it).end === end) &&
          indices.every((it) => rows[it].kind === kind && rows[it].header === header) &&
          line.length <= (kind === 'item' ? screen.columns : 1) &&
          (kind !== 'item' || mayBeShort || line.length === screen.columns)
        );
      });
      expect(isRight).toBeTrue();
    });
  });
});
