/* The script that `useFrameTimers` adds to a page. It has no element, and so no attributes to read. */
import { Object, realm } from '../../host/builtins.js';
import * as FrameTimers from '../../index.js';

Object.assign(realm, { FrameTimers });
