import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import browserslist from 'browserslist';
import ts from 'typescript';

const { api, javascript, css } = createRequire(import.meta.url)('@mdn/browser-compat-data');

/** From Angular's table of version compatibility. */
const ANGULAR_21 = 'baseline widely available on 2025-10-20';
const NAMES = {
  chrome: 'chrome',
  edge: 'edge',
  firefox: 'firefox',
  safari: 'safari',
  ios_saf: 'safari_ios',
};

const oldest = new Map();
for (const [name, version] of browserslist(ANGULAR_21).map((it) => it.split(' '))) {
  const browser = NAMES[name];
  if (browser) oldest.set(browser, Math.min(parseFloat(version), oldest.get(browser) ?? Infinity));
}

function lacking(feature) {
  const hasIt = (version) => (it) =>
    !(it.flags || it.prefix || it.alternative_name) &&
    parseFloat(String(it.version_added).replace('≤', '')) <= version &&
    !(parseFloat(it.version_removed) <= version);
  return [...oldest]
    .filter(
      ([name, version]) => ![feature.__compat.support[name] ?? []].flat().some(hasIt(version)),
    )
    .map((browser) => browser.join(' '));
}

/** TypeScript's libraries and MDN's data name some owners differently. */
function featureOf(owner, name) {
  const plain = owner.replace(/^Readonly|Constructor$/, '').replace(/^IteratorObject$/, 'Iterator');
  const known = api[plain] ?? javascript.builtins[plain];
  return known?.[name] ?? known?.[`${name}_static`];
}

/** A member may be declared in a mixin, which MDN lists under each interface that has it. */
function ownersOf(type) {
  const bases = type.isUnionOrIntersection() ? type.types : (type.getBaseTypes() ?? []);
  return [type.symbol?.name ?? '', ...bases.flatMap(ownersOf)];
}

function featuresInStyles(text) {
  const features = (pattern, find) => [...text.matchAll(pattern)].map((it) => [it[0], find(it)]);
  return [
    ...features(/([\w-]+): /g, ([, name]) => css.properties[name]),
    ...features(/([\w-]+): ([\w-]+);/g, ([, name, value]) => css.properties[name]?.[value]),
    ...features(/(?<=\S):+([\w-]+)/g, ([, name]) => css.selectors[name]),
    ...features(/([\w-]+)\(/g, ([, name]) => css.types[name] ?? css.types.color[name]),
    ...features(/@([\w-]+)/g, ([, name]) => css['at-rules'][name]),
  ].filter(([, feature]) => feature?.__compat);
}

/**
 * Reports the globals, members and styles that one of the oldest browsers lacks. It goes by types,
 * so that an array's `find` is told from an iterator's. Newer syntax is lowered by Angular's builder.
 */
export const oldestBrowsers = {
  meta: { type: 'problem', schema: [{ type: 'object' }] },
  create(context) {
    const { program, getSymbolAtLocation, getTypeAtLocation } = context.sourceCode.parserServices;
    const { harmlessStyles = [] } = context.options[0] ?? {};
    const check = (node, name, feature) => {
      const browsers = feature?.__compat ? lacking(feature) : [];
      if (browsers.length === 0) return;
      context.report({ node, message: `${name} is missing from ${browsers.join(', ')}.` });
    };
    const builtIn = (symbol) =>
      symbol?.declarations?.find((it) => program.isSourceFileDefaultLibrary(it.getSourceFile()));
    const checkMember = (node, object) => {
      const type = getTypeAtLocation(object).getNonNullableType();
      const declaration = builtIn(type.getProperty(node.name) ?? getSymbolAtLocation(node));
      if (!declaration) return;
      const holder = ts.findAncestor(declaration.parent, (it) => Boolean(it.name));
      const owners = [holder?.name.text ?? 'Window', ...ownersOf(type)];
      check(node, node.name, owners.map((it) => featureOf(it, node.name)).find(Boolean));
    };
    return {
      'MemberExpression[computed=false]': (node) => checkMember(node.property, node.object),
      'ObjectPattern > Property[computed=false]': (node) => checkMember(node.key, node.parent),
      'Program:exit'() {
        for (const scope of context.sourceCode.scopeManager.scopes) {
          for (const { identifier, isValueReference } of scope.references) {
            if (!isValueReference || !builtIn(getSymbolAtLocation(identifier))) continue;
            const { name } = identifier;
            check(identifier, name, api[name] ?? api.Window[name] ?? javascript.builtins[name]);
          }
        }
      },
      'Property[key.name=/^styleUrls?$/] Literal'(url) {
        const file = resolve(dirname(context.physicalFilename), url.value);
        for (const [name, feature] of featuresInStyles(readFileSync(file, 'utf8'))) {
          if (!harmlessStyles.some((it) => name.startsWith(it))) check(url, name, feature);
        }
      },
    };
  },
};
