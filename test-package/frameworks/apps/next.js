import { OPTIONS, PROBE, reactPage } from './shared.js';

const createApp = (bundler, version = '16.5.3', files = {}) => ({
  folder: `next-${version}`,
  starter: (name) =>
    `create-next-app@16.4.3 ${name} --yes --empty --js --app --no-tailwind --no-eslint --skip-install --disable-git`,
  packages: [`next@${version}`],
  files: {
    'next.config.mjs': `import { withFrameTimers } from 'frame-timers/next';
      ${OPTIONS}
      const nextConfig = {};
      export default options ? withFrameTimers(nextConfig, options) : nextConfig;`,
    'probe.js': PROBE,
    'app/page.js': `'use client';\n${reactPage('../probe.js')}`,
    'pages/older.js': reactPage('../probe.js'),
    ...files,
  },
  pages: { '/': 'app/page.js', '/older': 'pages/older.js' },
  develop: `npx next dev --${bundler} --hostname 127.0.0.1 --port $PORT`,
  build: `npx next build --${bundler}`,
  serve: 'npx next start --hostname 127.0.0.1 --port $PORT',
  client: '.next/static',
  server: '.next/server',
});

export const NEXT_APPS = {
  'Next.js under Turbopack': createApp('turbopack'),
  'Next.js under webpack': createApp('webpack'),
  'Next.js 16.0, with its one line': {
    ...createApp('turbopack', '16.0.10', {
      'instrumentation-client.js': "import 'frame-timers/next';",
    }),
  },
};
