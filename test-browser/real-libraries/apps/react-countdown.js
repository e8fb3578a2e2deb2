import { createElement, useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { tell } from '../page/server.js';

/** The effect depends on what is left, so each tick clears the interval and sets another. */
function Countdown({ seconds }) {
  const [left, setLeft] = useState(seconds);
  useEffect(() => {
    if (left === 0) return void tell('rang');
    const interval = setInterval(() => setLeft(left - 1), 1000);
    return () => clearInterval(interval);
  }, [left]);
  return left;
}

export default function ({ seconds }) {
  const output = document.body.appendChild(document.createElement('output'));
  return () => createRoot(output).render(createElement(Countdown, { seconds }));
}
