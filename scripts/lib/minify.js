import terser from '@rollup/plugin-terser';

/** `findInternals` gives the property names to shorten. It is called when the bundle is ready. */
export function minify(findInternals) {
  return {
    name: 'minify',
    renderChunk(code, ...rest) {
      const regex = findInternals && new RegExp(`^(${findInternals().join('|')})$`);
      const plugin = terser({
        ecma: 2021,
        compress: {
          lhs_constants: false,
          inline: 1,
          loops: false,
          passes: 3,
          hoist_funs: true,
          unsafe_arrows: true,
          pure_getters: true,
        },
        mangle: { properties: regex ? { builtins: true, regex } : false },
      });
      // With one keyword, terser joins more declarations. The padding keeps the source map true.
      return plugin.renderChunk.call(
        this,
        code.replace(/^( *(for \()?)const /gm, '$1let   '),
        ...rest,
      );
    },
  };
}

/** For a script of the core: Rollup then drops what only Node needs. The padding keeps the map true. */
export const forBrowsersOnly = {
  name: 'for-browsers-only',
  transform: (code) => ({
    code: code.replace("typeof IS_SCRIPT === 'boolean'", (text) => 'true'.padEnd(text.length)),
    map: null,
  }),
};
