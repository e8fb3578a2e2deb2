export { pdfLib as default } from '../../test-browser/jobs/rendering.js';
