/** Most of a spec's time is spent waiting for frames and the disk, so browsers share the suite. */
const SHARDS = ['1 of 3', '2 of 3', '3 of 3'];

function addShardFilter(files) {
  files.push({ pattern: require.resolve('./tools/karma-shard.js'), included: true, served: true });
}
addShardFilter.$inject = ['config.files'];

module.exports = async (config) => {
  const { BROWSER_FLAGS, findBrowser } = await import('./tools/find-browser.mjs');
  process.env.CHROME_BIN = await findBrowser();
  const chromium = (...flags) => ({
    base: 'ChromeHeadless',
    flags: [...BROWSER_FLAGS, '--window-size=1280,900', ...flags],
  });
  const shards = SHARDS.map((it) => [
    `Chromium ${it}`,
    chromium(`--user-agent=Chrome shard ${it}`),
  ]);

  config.set({
    frameworks: ['jasmine', 'shards'],
    plugins: [
      require('karma-jasmine'),
      require('karma-chrome-launcher'),
      require('karma-firefox-launcher'),
      { 'framework:shards': ['factory', addShardFilter] },
      { 'launcher:WebKit': ['type', require('./tools/karma-webkit.cjs')] },
      { 'reporter:summary': ['type', require('./tools/karma-summary.cjs')] },
    ],
    reporters: ['dots', 'summary'],
    listenAddress: '127.0.0.1',
    hostname: '127.0.0.1',
    browsers: shards.map(([name]) => name),
    customLaunchers: { Chromium: chromium(), ...Object.fromEntries(shards) },
    browserNoActivityTimeout: 300_000,
    browserDisconnectTimeout: 60_000,
    pingTimeout: 60_000,
    client: { jasmine: { failSpecWithNoExpectations: true, timeoutInterval: 180_000 } },
  });
};
