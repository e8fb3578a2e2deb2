import { leadByLease } from '../page/lease.js';

export default function () {
  return leadByLease({
    read: () => JSON.parse(localStorage.getItem('lease')),
    write: (lease) => localStorage.setItem('lease', JSON.stringify(lease)),
  });
}
