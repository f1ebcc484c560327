import fc from 'fast-check';

/** Plays histories, and gives the first broken promise with its shortest history, if there is one. */
export async function firstFaultOf<T>(
  histories: fc.Arbitrary<T>,
  play: (history: T) => Promise<void>,
  options: fc.Parameters<any>,
) {
  const { failed, errorInstance, counterexample } = await fc.check(
    fc.asyncProperty(histories, play),
    options,
  );
  return failed
    ? `${errorInstance}`.slice(0, 900) + `\n${fc.stringify(counterexample)}`
    : undefined;
}

/** For a suite of histories, whose odd servers cause warnings. */
export function useMockedClock() {
  beforeEach(() => {
    jasmine.clock().install().mockDate();
    spyOn(console, 'warn');
  });
  afterEach(() => jasmine.clock().uninstall());
}
