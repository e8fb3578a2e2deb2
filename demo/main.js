import { openInspector } from '../dist/inspector/index.js';
import { offerAddTimer } from './add-timer.js';
import { offerAwake } from './awake.js';
import { startClock } from './clock.js';
import { offerCopy } from './copy.js';
import { offerToast } from './toast.js';
import { watchTrips } from './trips.js';
import { offerTrouble } from './trouble.js';
import { offerWakeUps } from './wake-ups.js';

openInspector(FrameTimers.getRuntime(), { container: document.getElementById('inspector') });
watchTrips(Array.from(document.querySelectorAll('[data-clock]'), startClock));
offerAwake(document.getElementById('awake'));
offerWakeUps(document.getElementById('wake-ups'));
offerToast(document.getElementById('show-toast'));
offerTrouble();
offerAddTimer(document.getElementById('add-timer'));
offerCopy(document.getElementById('copy'), document.getElementById('snippet'));
