export { reactLazy as default } from '../../test-browser/jobs/rendering.js';
