/*
 * What real libraries do for an app. A job gets ready while the page is visible, and resolves to a
 * function that is called once it is hidden. That one resolves when the job is done.
 */
export * from './media.js';
export * from './network.js';
export * from './rendering.js';
