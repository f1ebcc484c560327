import { EntryList } from '../../model/entry-list';
import {
  type Edge,
  END,
  type ListContents,
  NO_CONTENTS,
  type Run,
} from '../../model/list-contents';
import type { Slice } from '../slice';
import { join, land } from './join';

// A list is written `^[1 2 3] 4 5 _9 [15 16]$`. Brackets are a run, `^` and `$` the server's top and
// end, and `_9` is a hole of nine. A run is at the offset of its index. `4'` is 4 with a new version.
// A slice is its offset and its ids: `2: 3 4 5`, with `$` if the list ends there.

type Example = [name: string, list: string, slice: string, result: string];

const GOING_ON: Example[] = [
  ['begins in the run', '^[1 2 3 4]', '2: 3 4 5 6', '^[1 2 3 4 5 6]'],
  ['has only the last id, after a deletion above', '^[1 2 3 4]', '2: 4 5 6 7', '^[1 2 3 4 5 6 7]'],
  [
    'has more of the run, after an insertion above',
    '^[1 2 3 4 5]',
    '3: 2 3 4 5 6',
    '^[1 2 3 4 5 6]',
  ],
  ['has a new id inside the overlap', '^[1 2 3 4]', '2: 3 9 4 5', '^[1 2 3 9 4 5]'],
  ['lacks a checked id, which stays', '^[1 2 3 4]', '1: 2 4 5 6', '^[1 2 3 4 5 6]'],
  ['goes on without the last ids', '^[1 2 3 4 5]', '1: 2 3 6 7 8', '^[1 2 3 6 7 8]'],
  ['lies inside the run', '^[1 2 3 4 5 6]', '4: 2 3 4', '^[1 2 3 4 5 6]'],
  ['ends the list', '^[1 2 3] 4 5 6', '1: 2 3 4$', '^[1 2 3 4]$'],
];

const NO_JOINT: Example[] = [
  ['has no known id', '^[1 2 3 4]', '2: 6 7 8 9', 'no place'],
  ['has one id, from the middle of the run', '^[1 2 3 4]', '2: 2 7 8 9', 'no place'],
  ['has the last id, but does not begin with it', '^[1 2 3 4]', '2: 7 4 8 9', 'no place'],
  ['begins with the last id, which an edit has moved', '^[1 2 3 4]', "2: 4' 7 8 9", 'no place'],
  [
    'begins with two ids that are far from their offset',
    '^[1 2 3 4 5 6]',
    '40: 2 3 41 42',
    'no place',
  ],
];

const UNCHECKED: Example[] = [
  ['passes an id, which leaves', '^[1 2] 3 4 5 6 7', '0: 1 2 3 5 6', '^[1 2 3 5 6] 7'],
  [
    'pulls an id up',
    '^[1 2 3] 4 5 6 7 8 9 10 11 12',
    '1: 2 3 4 6 12 7',
    '^[1 2 3 4 6 12 7] 8 9 10 11',
  ],
  ['becomes a run among unchecked ids', '^[1 2] 3 4 5 6 7 8', '5: 5 7 9', '^[1 2] 3 4 [5 7 9]'],
  ['is a first page of new ids, and keeps the old', '1 2 3', '0: 8 9', '^[8 9] 1 2 3'],
  ['is a first page, and drops what was above it', '1 2 3 4 5', '0: 3 4', '^[3 4] 5'],
];

const TWO_RUNS: Example[] = [
  ['spans a hole', '^[1 2 3] _5 [6 7 8]', '1: 2 3 4 5 6 7', '^[1 2 3 4 5 6 7 8]'],
  [
    'ends the list with the first id of an island',
    '^[1 2 3] _6 [10 11]$',
    '1: 2 3 4 5 6 7 8 9 10$',
    '^[1 2 3 4 5 6 7 8 9 10]$',
  ],
  ['fills a part of a hole', '^[1 2 3] _5 [9 10]', '1: 2 3 4 5', '^[1 2 3 4 5] _3 [9 10]'],
  [
    'uses up a hole without spanning it',
    '^[1 2 3] _1 [9 10]',
    '1: 2 3 4 5',
    '^[1 2 3 4 5] _1 [9 10]',
  ],
  ['leads into a run', '^[1 2] _6 [9 10 11]', '6: 7 8 9 10', '^[1 2] _4 [7 8 9 10 11]'],
  ['finds an island further on', '^[1 2] _6 9 10 11', '28: 9 10 11', '^[1 2] _26 [9 10 11]'],
  [
    'takes ids from an island that was laid too high',
    '^[1] _3 [22 23 24] _3 [19 20]',
    '10: 19 20 21 22',
    '^[1] _3 23 24 _4 [19 20 21 22]',
  ],
];

const LANDING: Example[] = [
  ['lies in a hole', '^[1 2] _20 [23 24]', '10: 11 12', '^[1 2] _8 [11 12] _10 [23 24]'],
  ['lies past the last entry', '^[1 2]', '10: 11 12', '^[1 2] _8 [11 12]'],
  ['lies right after a run, which it does not prove', '^[1 2]', '2: 3 4', '^[1 2] _1 [3 4]'],
];

for (const [title, examples, lay] of [
  ['a slice that should go on from a run', [...GOING_ON, ...NO_JOINT], join],
  ['a slice that meets unchecked ids', UNCHECKED, join],
  ['a slice between two runs', TWO_RUNS, join],
  ['a slice of a jump', LANDING, land],
] as const) {
  describe(title, () => {
    for (const [name, list, slice, result] of examples) {
      it(`${name}: ${list} + ${slice}`, () => {
        expect(textOf(lay(listOf(list), sliceOf(slice)))).toBe(result);
      });
    }
  });
}

function entryOf(word: string) {
  return { id: parseInt(word.replace(/\D/g, '')), version: word.includes("'") ? 2 : 1, seenAt: 1 };
}

function offset(at: number): Edge {
  return { is: 'offset', at };
}

function listOf(text: string): ListContents {
  let entries = EntryList.EMPTY;
  let opening = { start: 0, before: END };
  const runs: Run[] = [];
  for (const word of text.split(' ')) {
    const start = entries.length;
    entries = entries.splice(
      start,
      start,
      word[0] === '_' ? Number(word.slice(1)) : [entryOf(word)],
    );
    const end = entries.length;
    if (word.includes('[')) opening = { start, before: word[0] === '^' ? END : offset(start) };
    if (word.includes(']')) runs.push({ ...opening, end, after: offset(end) });
  }
  return { ...NO_CONTENTS, entries, runs };
}

function sliceOf(text: string): Slice {
  const [start, ...words] = text.split(' ');
  const at = parseInt(start!);
  const after = text.endsWith('$') ? END : offset(at + words.length);
  const before = at === 0 ? END : offset(at);
  return { entries: words.map(entryOf), before, after, total: undefined, startedAt: 2 };
}

function textOf(list: ListContents | undefined): string {
  if (!list) return 'no place';
  const words: string[] = [];
  for (let index = 0; index < list.entries.length; index++) {
    const hole = list.entries.holes.find(({ start }) => start === index);
    const opens = list.runs.find(({ start }) => start === index);
    const closes = list.runs.find(({ end }) => end === index + 1);
    const prefix = opens ? (opens.before === END ? '^[' : '[') : '';
    const suffix = closes ? (closes.after === END ? ']$' : ']') : '';
    words.push(hole ? `_${hole.end - hole.start}` : prefix + list.entries.at(index)!.id + suffix);
    if (hole) index = hole.end - 1;
  }
  return words.join(' ');
}
