/* Renders the app on a server, which must keep Node's timers and then exit by itself. */
import 'frame-timers/auto';
import { text } from 'node:stream/consumers';
import { PassThrough } from 'node:stream';
import * as query from '@tanstack/react-query';
import * as frameTimers from 'frame-timers';
import lodash from 'lodash';
import React from 'react';
import { renderToPipeableStream } from 'react-dom/server';
import createApp from './app.cjs';

const before = [setTimeout, setInterval, setImmediate];
frameTimers.install({ background: 'throttle' });
const { Search, sleep } = createApp({ React, lodash, query, frameTimers });

setInterval(() => {}, 1000).unref();
const Late = React.lazy(() => sleep(20).then(() => ({ default: Search })));
const page = new PassThrough();
const { pipe } = renderToPipeableStream(React.createElement(Late), {
  onAllReady: () => pipe(page),
});
const keptTimers = [setTimeout, setInterval, setImmediate].every((set) => before.includes(set));
console.log(JSON.stringify({ html: await text(page), keptTimers }));
