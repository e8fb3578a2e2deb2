export { reactLazy as default } from '../../jobs/rendering.js';
