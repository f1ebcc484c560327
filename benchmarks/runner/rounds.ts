import { progress } from './progress';

/** Each subject's samples. */
export class Samples<Subject, Value> extends Map<Subject, Value[]> {
  of(subject: Subject): Value[] {
    return this.get(subject) ?? [];
  }
}

/** Samples every subject once a round. The order turns, so that noise hits them all alike. */
export async function inRounds<Subject, Value>(
  label: string,
  rounds: number,
  subjects: readonly Subject[],
  sample: (subject: Subject, round: number) => Promise<Value>,
): Promise<Samples<Subject, Value>> {
  const samples = new Samples<Subject, Value>();
  for (let round = 0; round < rounds; round++) {
    progress(`${label}: round ${round + 1} of ${rounds}`);
    const first = round % subjects.length;
    const order = [...subjects.slice(first), ...subjects.slice(0, first)];
    for (const subject of round % 2 ? order.reverse() : order) {
      samples.set(subject, [...samples.of(subject), await sample(subject, round)]);
    }
  }
  return samples;
}
