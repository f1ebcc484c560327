// A Karma launcher for WebKitGTK's MiniBrowser, on a virtual display and with a new profile.
const { spawn } = require('node:child_process');
const { existsSync, mkdtempSync, readdirSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

function findMiniBrowser() {
  const paths = readdirSync('/usr/lib').map((it) => `/usr/lib/${it}/webkit2gtk-4.1/MiniBrowser`);
  const found = paths.find((path) => existsSync(path));
  if (found) return found;
  throw new Error("WebKitGTK was not found. Install Debian's webkit2gtk-driver, xvfb and xauth.");
}

function WebKitLauncher(baseLauncherDecorator, captureTimeoutLauncherDecorator) {
  baseLauncherDecorator(this);
  captureTimeoutLauncherDecorator(this);
  this.name = 'WebKit';
  let stop = () => Promise.resolve();

  this.on('start', (url) => {
    const profile = mkdtempSync(join(tmpdir(), 'webkit-'));
    const env = {
      ...process.env,
      XDG_DATA_HOME: join(profile, 'data'),
      XDG_CACHE_HOME: join(profile, 'cache'),
      WEBKIT_DISABLE_COMPOSITING_MODE: '1',
    };
    const display = ['--auto-servernum', '--server-args=-screen 0 1280x1000x24 -nolisten tcp'];
    const args = [...display, findMiniBrowser(), '--geometry=1280x900', url];
    // In a process group of its own, so that the display ends with the browser.
    const browser = spawn('xvfb-run', args, { env, detached: true, stdio: 'ignore' });
    const ended = new Promise((resolve) => browser.on('exit', resolve).on('error', resolve));
    void ended.then(() => {
      stop = () => Promise.resolve();
      rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
      this._done(this.state === 'BEING_CAPTURED' ? 'cannot start' : undefined);
    });
    stop = () => {
      process.kill(-browser.pid);
      return ended;
    };
  });
  this.on('kill', (done) => void stop().then(() => done()));
}

WebKitLauncher.$inject = ['baseLauncherDecorator', 'captureTimeoutLauncherDecorator'];

module.exports = WebKitLauncher;
