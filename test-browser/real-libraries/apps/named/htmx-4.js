import htmx from 'htmx.org';
import { htmxAppWith } from '../../page/htmx.js';

export default htmxAppWith(htmx);
