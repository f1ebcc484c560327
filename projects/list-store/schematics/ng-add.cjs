// The Angular CLI, which runs this file, brings the devkit.
const { SchematicsException } = require('@angular-devkit/schematics');
const { NodePackageInstallTask } = require('@angular-devkit/schematics/tasks');
const { peerDependencies } = require('ngx-list-store/package.json');

/**
 * Adds the peers that the application lacks, and installs them.
 *
 * The manifest calls the CDK and @ngrx/signals optional only so that npm leaves them to us: it
 * would pick their newest major, which conflicts with an older Angular.
 */
exports.ngAdd = () => (tree, context) => {
  assertBuilt();
  const text = tree.readText('package.json');
  const manifest = JSON.parse(text);
  const present = { ...manifest.dependencies, ...manifest.devDependencies };
  const missing = peersFor(require('@angular/core/package.json').version).filter(
    ([name]) => !(name in present),
  );
  if (missing.length === 0) return;

  const dependencies = [...Object.entries(manifest.dependencies ?? {}), ...missing];
  manifest.dependencies = Object.fromEntries(dependencies.sort(([a], [b]) => a.localeCompare(b)));
  const indent = /^[ \t]+/m.exec(text)?.[0] ?? 2;
  tree.overwrite('package.json', `${JSON.stringify(manifest, null, indent)}\n`);
  context.logger.info(`Adding ${missing.map((peer) => peer.join('@')).join(', ')}.`);
  context.addTask(new NodePackageInstallTask());
};

/** A git checkout is built by an install script, and `ng add <URL>` runs none. */
function assertBuilt() {
  try {
    require.resolve('ngx-list-store');
  } catch {
    throw new SchematicsException(
      'ngx-list-store came from git without its install scripts, so it was not built. Run ' +
        '"npm uninstall ngx-list-store", "npm install <git URL>" and "ng add ngx-list-store".',
    );
  }
}

/** A peer with Angular's range is released in step with Angular, and gets its major. */
function peersFor(angularVersion) {
  const supported = peerDependencies['@angular/core'];
  const major = `^${parseInt(angularVersion)}`;
  if (!supported.split(' || ').includes(major)) {
    throw new SchematicsException(
      `ngx-list-store needs Angular ${supported}, but this application has ${angularVersion}. ` +
        'Move it to one of those versions, then run "ng add ngx-list-store" again.',
    );
  }
  return Object.entries(peerDependencies).map(([name, range]) => [
    name,
    range === supported ? major : range,
  ]);
}
