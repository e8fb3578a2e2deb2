import { Object, realm } from './builtins.js';
import { readDocument } from './host/platform.js';
import * as FrameTimers from './index.js';
import { readAttributes } from './install/attributes.js';

Object.assign(realm, { FrameTimers });
FrameTimers.install(readAttributes(readDocument('currentScript')?.dataset));
