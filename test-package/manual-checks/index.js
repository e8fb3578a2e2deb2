import api from './api.js';
import background from './background.js';
import frameworks from './frameworks.js';
import handlers from './handlers.js';
import missing from './missing.js';
import poll from './poll.js';
import requests from './requests.js';
import scheduler from './scheduler.js';
import scopes from './scopes.js';
import tools from './tools.js';

/**
 * Each check is `[page, texts, behaviour, run]`. Each text picks out one sample of the page, and
 * `run` gets those samples joined, and a page runner.
 */
export const CHECKS = [
  ...api,
  ...background,
  ...frameworks,
  ...handlers,
  ...missing,
  ...poll,
  ...requests,
  ...scheduler,
  ...scopes,
  ...tools,
];
