import 'zone.js';
import { sleep } from '../page/promises.js';

/** Under zone.js all callbacks have one text. The first wait has the clock's delay too. */
export default function () {
  return () => sleep(1000).then(() => sleep(2000));
}
