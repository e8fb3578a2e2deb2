import { ON_LOOPBACK, OPTIONS, PLUGINS, PROBE, reactPage } from './shared.js';

export const RSBUILD = {
  folder: 'rsbuild',
  starter: (name) => `create-rsbuild@2.2.5 --dir ${name} --template react-js`,
  packages: ['@rsbuild/core@2.3.10'],
  files: {
    'rsbuild.config.js': `import { pluginReact } from '@rsbuild/plugin-react';
      import frameTimers from 'frame-timers/rspack';
      ${OPTIONS}
      export default { plugins: [pluginReact()], tools: { rspack: { plugins: ${PLUGINS} } } };`,
    'src/probe.js': PROBE,
    'src/App.jsx': reactPage('./probe.js'),
  },
  pages: { '/': 'src/App.jsx' },
  rendersInBrowser: true,
  develop: `npx rsbuild dev ${ON_LOOPBACK}`,
  build: 'npx rsbuild build',
  serve: `npx rsbuild preview ${ON_LOOPBACK}`,
  client: 'dist',
};
