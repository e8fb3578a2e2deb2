export { pdfLib as default } from '../../jobs/rendering.js';
