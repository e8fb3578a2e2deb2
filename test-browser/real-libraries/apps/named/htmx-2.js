import htmx from 'htmx-2';
import { htmxAppWith } from '../../page/htmx.js';

export default htmxAppWith(htmx);
