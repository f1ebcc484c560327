/**
 * Ends the run with a line that people and CI servers can both read. A spec file that fails to
 * load has no failed spec to its name, so errors outside specs count as failures too.
 */
module.exports = function SummaryReporter() {
  let errors = 0;
  this.onRunStart = () => (errors = 0);
  this.onBrowserError = () => errors++;
  this.onRunComplete = (_browsers, results) => {
    const outside = Math.max(errors, results.error || results.disconnected ? 1 : 0);
    if (outside > 0) {
      console.log(
        '\nA spec file failed to load, or an error was thrown outside a spec. See above.',
      );
      results.exitCode = 1;
    }
    console.log(`\n${results.success} passed, ${results.failed + outside} failed`);
  };
};
