import { Random } from './random';
import { subjectOf } from './subjects';

/** Text that breaks careless encoding and escaping, at ids low enough for any size of site. */
const SPECIAL_TITLES = new Map([
  [7, 'A sign that reads café & "x"'],
  [19, 'Why &lt;b&gt; is not the same as &lt;strong&gt;'],
  [31, 'Searching for café & "x" broke my own site'],
  [44, 'The day a stray &lt;script&gt; tag ate the sidebar'],
  [58, 'Lunch at café & "x", reviewed'],
  [66, 'Stop using &lt;br&gt;&lt;br&gt; for paragraphs'],
  [73, 'How to put café & "x" in a URL'],
  [95, 'Back to café & "x" one last time'],
]);

const PATTERNS: readonly ((subject: string, random: Random) => string)[] = [
  (s, r) => `${s} ${r.pick(['notes', 'update', 'diary', 'progress', 'regrets', 'questions'])}`,
  (s, r) => `${r.pick(VERBS)} the ${s}`,
  (s, r) => `${r.pick(VERBS)} the ${s} ${r.pick(MANNERS)}`,
  (s, r) => `${r.pick(VERBS)} the ${s}: ${r.pick(ASIDES)}`,
  (s, r) => `${r.pick(VERBS)} the ${s} ${r.pick(MANNERS)}, and ${r.pick(ASIDES)}`,
  (s, r) => `${r.pick(COUNTS)} ${r.pick(['lessons', 'surprises', 'good ideas'])} from the ${s}`,
  (s, r) => `${r.pick(COUNTS)} mistakes I made with the ${s} ${r.pick(TIMES)}`,
  (s, r) => `The ${s}, ${r.pick(COUNTS)} ${r.pick(['weeks', 'months', 'years'])} on`,
  (s, r) => `What the ${s} taught me about ${r.pick(LESSONS)}`,
  (s, r) => `Why I ${r.pick(['nearly gave up on', 'came back to', "can't leave"])} the ${s}`,
  (s, r) => `Is the ${s} worth the ${r.pick(['trouble', 'money', 'wait', 'mess'])}?`,
  (s, r) => `Everything I wish I'd known about the ${s} before I started ${r.pick(TIMES)}`,
  (s, r) => `A ${r.pick(['quiet', 'rainy', 'long', 'lost'])} ${r.pick(SPELLS)} with the ${s}`,
  (s, r) => `Notes from the café: the ${s} and ${r.pick(LESSONS)}`,
  (s, r) => `The "${r.pick(['simple', 'finished', 'temporary'])}" ${s}, and ${r.pick(ASIDES)}`,
  (s, r) => `Your questions about the ${s}, part ${r.pick(COUNTS)}`,
];

const list = (text: string) => text.split(', ');
const VERBS = list(
  'planning, rescuing, rethinking, finishing, simplifying, revisiting, improving, starting, ' +
    'living with, making time for, giving away, defending, budgeting for, documenting',
);
const MANNERS = list(
  'on a budget, in one weekend, the slow way, from scratch, without a plan, for the third time, ' +
    'before winter, after a long break, against good advice, ten minutes at a time',
);
const ASIDES = list(
  'what went wrong, what it really cost, why it took so long, what comes next, ' +
    "what I'd do differently, the part nobody mentions, where I got stuck, how it turned out",
);
const LESSONS = list(
  'patience, asking for help, knowing when to stop, good enough, small habits, being a beginner',
);
const COUNTS = list('two, three, four, five, six, seven, eight, nine, ten, twelve');
const TIMES = list('this year, last spring, last summer, last autumn, last winter, years ago');
const SPELLS = list('morning, afternoon, evening, weekend, Sunday, week');

export function hasSpecialTitle(id: number): boolean {
  return SPECIAL_TITLES.has(id);
}

export function seedTitle(id: number): string {
  const random = new Random(id, 'title');
  const title = SPECIAL_TITLES.get(id) ?? random.pick(PATTERNS)(subjectOf(id).name, random);
  return title.charAt(0).toUpperCase() + title.slice(1);
}
