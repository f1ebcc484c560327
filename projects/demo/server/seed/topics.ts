export interface Topic {
  /** Separated by commas. Each reads well after "the". */
  readonly subjects: string;
  readonly sentences: readonly string[];
}

export const TOPICS: readonly Topic[] = [
  {
    subjects:
      'allotment, greenhouse, herb garden, wildlife pond, orchard, rose border, vegetable patch, ' +
      'wildflower meadow, balcony garden, strawberry bed',
    sentences: [
      'A late frost reached the {subject} just as things had started to grow.',
      'The soil here is heavy clay, which holds water in winter and cracks in July.',
      'Slugs remain the most loyal visitors to the {subject}.',
      'A thick layer of mulch has saved more watering than any gadget I have bought.',
      'Half of the seeds never came up, and the other half came up all at once.',
      'The bees found the {subject} long before the neighbours noticed it.',
    ],
  },
  {
    subjects:
      'sourdough starter, pizza oven, pantry, recipe binder, supper club, marmalade recipe, ' +
      'weekly meal plan, spice shelf, soup kitchen, bake sale',
    sentences: [
      'The kitchen has smelled of toast and lemon peel since work on the {subject} began.',
      'Weighing the ingredients turned out to matter more than buying better ones.',
      'We eat rather well now, and the {subject} deserves most of the credit.',
      'There is flour in places I did not know the house had.',
      'When in doubt, I add a pinch of salt and wait five more minutes.',
      "The {subject} has put an end to the six o'clock question of what to cook.",
    ],
  },
  {
    subjects:
      'workbench, oak bookcase, garden shed, rocking chair, tool chest, dining table, canoe, ' +
      'staircase, window seat, tree house',
    sentences: [
      'Nothing about the {subject} is quite square, including the parts I made myself.',
      'A sharp chisel is safer than a blunt one, as my thumb can confirm.',
      'Most of the timber for the {subject} came from a salvage yard by the canal.',
      'Sanding took three evenings, and the first coat of oil made up for all of them.',
      'Nobody has ever owned enough clamps.',
      'I measured the {subject} twice and still cut one rail too short.',
    ],
  },
  {
    subjects:
      'coast path walk, cycling tour, island crossing, night train trip, mountain route, ' +
      'canal holiday, camping trip, river expedition, winter hike, marathon',
    sentences: [
      'On the map, the {subject} looks almost flat.',
      'I packed for four seasons and met all of them before lunch.',
      'The best hour of the {subject} came after a wrong turn near the harbour.',
      'Dry socks are worth more than anything else in the bag.',
      'The last ferry leaves at five, whatever the timetable claims.',
      'Training for the {subject} mostly meant taking the long way home.',
    ],
  },
  {
    subjects:
      'darkroom, photo archive, pinhole camera, portrait series, slide collection, light table, ' +
      'print exhibition, family album, travel slideshow, film scanner',
    sentences: [
      'The {subject} has made me look at ordinary streets much more slowly.',
      'Morning light forgives nearly everything.',
      'Out of thirty-six frames I kept two, which counts as a good roll.',
      'Dust is the sworn enemy of the {subject}, and dust is winning.',
      'A picture on paper gets a longer look than the same picture on a screen.',
      'A shoebox of unlabelled negatives is what led to the {subject}.',
    ],
  },
  {
    subjects:
      'home server, weather station, blog redesign, backup script, photo uploader, newsletter, ' +
      'search page, budget spreadsheet, reading app, train tracker',
    sentences: [
      'The {subject} ran perfectly until the clocks went back.',
      'The bug was in the one line I had been too sure of to read.',
      'I deleted a third of the {subject} and nobody has missed it.',
      'A backup only counts once you have restored something from it.',
      'Plain text files have outlived every clever format I have tried.',
      'These days the {subject} keeps working when the network does not.',
    ],
  },
  {
    subjects:
      'old piano, village choir, record collection, practice routine, ukulele, home studio, ' +
      'brass band, songbook, summer concert, cello',
    sentences: [
      'Thanks to the {subject}, the house is rarely quiet after supper.',
      'Playing it slowly is still the quickest way to learn a difficult passage.',
      'I recorded a rehearsal, listened once, and bought a metronome.',
      'The {subject} brought back tunes I had not thought of since school.',
      'The neighbours say they cannot hear a thing, which is kind of them.',
      'Everything about the {subject} sounds better in a room with curtains.',
    ],
  },
  {
    subjects:
      'book club, street library, sketchbook, novel draft, poetry shelf, reading list, ' +
      'letterpress, local history project, journal, phrasebook',
    sentences: [
      'The {subject} began with a note in the margin of a borrowed book.',
      'One page a day sounds like nothing until a year has gone by.',
      'The second-hand bookshop has done very well out of the {subject}.',
      'I think more clearly with a pencil, perhaps because it is slower.',
      'The opening chapter is always the last thing to make sense.',
      'There is ink on my cuffs again, and the {subject} is to blame.',
    ],
  },
];
