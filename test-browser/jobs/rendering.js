import { PDFDocument } from 'pdf-lib';
import { createElement, lazy, Suspense } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';

/** Saving yields through a chain of zero-delay timeouts. */
export async function pdfLib() {
  const pdf = await PDFDocument.create();
  for (let page = 0; page < 200; page++) pdf.addPage().drawText(`Page ${page}`);
  return () => pdf.save();
}

/** React keeps a fallback on screen for 300 ms, by a timer. */
export async function reactLazy() {
  return () =>
    new Promise((resolve) => {
      // On a busy machine the 300 ms could pass before React looks, and it would set no timer.
      const startedAt = performance.now();
      performance.now = () => startedAt;
      function Loaded() {
        queueMicrotask(() => delete performance.now);
        return createElement('p', { ref: resolve });
      }
      let load;
      const Lazy = lazy(() => new Promise((resolve) => (load = resolve)));
      const root = createRoot(document.body.appendChild(document.createElement('div')));
      flushSync(() =>
        root.render(createElement(Suspense, { fallback: 'Loading' }, createElement(Lazy))),
      );
      load({ default: Loaded });
    });
}
