module.exports = async (config) => {
  const { BROWSER_FLAGS, findBrowser } = await import('./tools/find-browser.mjs');
  process.env.CHROME_BIN = await findBrowser();

  config.set({
    frameworks: ['jasmine'],
    plugins: [
      require('karma-jasmine'),
      require('karma-chrome-launcher'),
      require('karma-firefox-launcher'),
      { 'launcher:WebKit': ['type', require('./tools/karma-webkit.cjs')] },
      { 'reporter:summary': ['type', require('./tools/karma-summary.cjs')] },
    ],
    reporters: ['dots', 'summary'],
    listenAddress: '127.0.0.1',
    hostname: '127.0.0.1',
    browsers: ['Chromium'],
    customLaunchers: {
      Chromium: { base: 'ChromeHeadless', flags: [...BROWSER_FLAGS, '--window-size=1280,900'] },
    },
    browserNoActivityTimeout: 300_000,
    browserDisconnectTimeout: 60_000,
    pingTimeout: 60_000,
    client: { jasmine: { failSpecWithNoExpectations: true, timeoutInterval: 180_000 } },
  });
};
