import { Object, realm } from './builtins.js';
import * as FrameTimers from './index.js';
import { readAttributes } from './install/attributes.js';
import { findOwnScript } from './install/own-script.js';

Object.assign(realm, { FrameTimers });
FrameTimers.install(readAttributes(findOwnScript()?.dataset));
