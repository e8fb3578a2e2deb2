import { createElement } from 'react';
import { createRoot } from 'react-dom/client';

export function render(component, props) {
  const output = document.body.appendChild(document.createElement('output'));
  createRoot(output).render(createElement(component, props));
}
