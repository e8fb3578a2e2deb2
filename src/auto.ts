import './missing/declare-immediates.js';
import { install } from './index.js';
import { isPageOrWorker } from './missing/page-or-worker.js';

if (isPageOrWorker()) install();
