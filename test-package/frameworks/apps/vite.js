/* The starters of Nuxt, Astro and React Router are not on npm, so these are their smallest apps. */
import { ON_LOOPBACK, OPTIONS, PLUGINS, PROBE, reactPage, TEXT } from './shared.js';

const HEAD = `import frameTimers from 'frame-timers/vite';\n${OPTIONS}\n`;
const REACT = ['react@19', 'react-dom@19'];

const nuxt = {
  folder: 'nuxt',
  packages: ['nuxt@4.7.1', 'vue@3', 'vue-router@5'],
  files: {
    'nuxt.config.js': `${HEAD}export default defineNuxtConfig({
      compatibilityDate: '2026-01-01', devtools: { enabled: false }, vite: { plugins: ${PLUGINS} } });`,
    'app/probe.js': PROBE,
    'app/app.vue': `<script setup>
      import { startProbe } from './probe.js';
      onMounted(() => setInterval(startProbe(), 100));
      </script>
      <template><p>${TEXT}</p></template>`,
  },
  pages: { '/': 'app/app.vue' },
  develop: `npx nuxt dev ${ON_LOOPBACK}`,
  build: 'npx nuxt build',
  serve: 'node .output/server/index.mjs',
  client: '.output/public',
  server: '.output/server',
};

const createSvelteKit = (version, packages) => ({
  folder: `sveltekit-${version}`,
  starter: (name) =>
    `sv@0.17.1 create ${name} --template minimal --no-types --no-add-ons --no-install`,
  packages: [`@sveltejs/kit@${version}`, ...packages],
  files: {
    'vite.config.js': `${HEAD}import { sveltekit } from '@sveltejs/kit/vite';
      export default { plugins: [sveltekit({}), ...${PLUGINS}] };`,
    'src/routes/+layout.svelte': undefined,
    'src/probe.js': PROBE,
    'src/routes/+page.svelte': `<script>
      import { onMount } from 'svelte';
      import { startProbe } from '../probe.js';
      onMount(() => void setInterval(startProbe(), 100));
      </script>
      <p>${TEXT}</p>`,
  },
  pages: { '/': 'src/routes/+page.svelte' },
  develop: `npx vite dev ${ON_LOOPBACK}`,
  build: 'npx vite build',
  serve: `npx vite preview ${ON_LOOPBACK}`,
  client: '.svelte-kit/output/client',
  server: '.svelte-kit/output/server',
});

const svelteKit = createSvelteKit('2', []);
svelteKit.worksOffline = true;
svelteKit.files['src/service-worker.js'] = `import { build } from '$service-worker';
  addEventListener('install', (event) =>
    event.waitUntil(caches.open('all').then((cache) => cache.addAll(['/', ...build]))));
  addEventListener('fetch', (event) =>
    event.respondWith(caches.match(event.request).then((found) => found ?? fetch(event.request))));`;

const astro = {
  folder: 'astro',
  packages: ['astro@7.5.3', '@astrojs/react@7', ...REACT],
  files: {
    'astro.config.js': `${HEAD}import react from '@astrojs/react';
      export default { integrations: [react()], devToolbar: { enabled: false }, vite: { plugins: ${PLUGINS} } };`,
    'src/probe.js': PROBE,
    'src/Island.jsx': reactPage('./probe.js'),
    'src/pages/island.astro': `---\nimport Island from '../Island.jsx';\n---
      <html><head></head><body><Island client:load /></body></html>`,
    'src/pages/index.astro': `<html><head></head><body><p>${TEXT}</p>
      <script>import { startProbe } from '../probe.js'; setInterval(startProbe(), 100);</script>
      <script>console.log('second');</script>
      <script>console.log('third');</script></body></html>`,
    'src/pages/plain.astro': '<html><head></head><body>No script</body></html>',
  },
  pages: { '/': 'src/pages/index.astro', '/island': 'src/Island.jsx' },
  pageWithNoScript: '/plain',
  develop: `npx astro dev ${ON_LOOPBACK}`,
  build: 'npx astro build',
  serve: `npx astro preview ${ON_LOOPBACK}`,
  client: 'dist',
};

const reactRouter = {
  folder: 'react-router',
  packages: [
    ...['react-router', '@react-router/dev', '@react-router/node', '@react-router/serve'].map(
      (name) => `${name}@8.5.5`,
    ),
    ...REACT,
    'isbot@5',
    'vite@8',
  ],
  files: {
    'vite.config.js': `${HEAD}import { reactRouter } from '@react-router/dev/vite';
      export default { plugins: [reactRouter(), ...${PLUGINS}] };`,
    'app/routes.js': `import { index } from '@react-router/dev/routes';
      export default [index('home.jsx')];`,
    'app/root.jsx': `import { Outlet, Scripts } from 'react-router';
      export default function Root() {
        return <html><head><link rel="icon" href="data:," /></head><body><Outlet /><Scripts /></body></html>;
      }`,
    'app/probe.js': PROBE,
    'app/home.jsx': reactPage('./probe.js'),
  },
  pages: { '/': 'app/home.jsx' },
  develop: `npx react-router dev ${ON_LOOPBACK}`,
  build: 'npx react-router build',
  serve: 'npx react-router-serve build/server/index.js',
  client: 'build/client',
  server: 'build/server',
};

export const VITE_APPS = {
  Nuxt: nuxt,
  'SvelteKit 2': svelteKit,
  'SvelteKit 3': createSvelteKit('3.7.0', [
    '@sveltejs/adapter-auto@latest',
    '@sveltejs/vite-plugin-svelte@latest',
  ]),
  Astro: astro,
  'React Router': reactRouter,
};
