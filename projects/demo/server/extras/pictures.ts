import { Random } from '../seed/random';

export const PICTURE_COUNT = 20_000;

const MOODS = ['Misty', 'Still', 'Golden', 'Windy', 'Early', 'Late', 'Frosty', 'Quiet', 'Hazy'];
const PLACES = ['hills', 'dunes', 'ridge', 'moor', 'valley', 'downs', 'fells', 'plateau'];
const ASIDES = ['', '', '', '', ', from the train', ', on the long way home after the rain'];
const LAST_DAY = Date.UTC(2026, 10, 30);
const DAY_MS = 86_400_000;

/** Newest first, about one a day. */
export function pictureAt(index: number) {
  const id = PICTURE_COUNT - index;
  const random = new Random(id, 'title');
  return {
    id,
    title: `${random.pick(MOODS)} ${random.pick(PLACES)}${random.pick(ASIDES)}`,
    date: new Date(LAST_DAY - index * 0.9 * DAY_MS).toISOString().slice(0, 10),
  };
}

/** A landscape: a sky, a sun and three ranges of hills. */
export function drawPicture(id: number): string {
  const random = new Random(id, 'layout');
  const hue = random.below(360);
  const colour = (turn: number, light: number) => `hsl(${hue + turn} 45% ${light}%)`;
  const hills = [0, 1, 2].map((rank) => {
    const y = () => 130 + rank * 50 + random.below(70);
    const outline = `M0 ${y()}C90 ${y()} 130 ${y()} 200 ${y()}S330 ${y()} 400 ${y()}V300H0z`;
    return `<path d="${outline}" fill="${colour(30 + rank * 15, 55 - rank * 15)}"/>`;
  });
  const sun = `cx="${60 + random.below(280)}" cy="${50 + random.below(70)}" r="${20 + random.below(22)}"`;
  return (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 400 300">' +
    `<rect width="400" height="300" fill="${colour(0, 80)}"/>` +
    `<circle ${sun} fill="${colour(-20, 95)}"/>${hills.join('')}</svg>`
  );
}
