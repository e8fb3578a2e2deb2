import { leadByLease } from '../page/lease.js';

const resultOf = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

export default async function () {
  const opening = indexedDB.open('app');
  opening.onupgradeneeded = () => opening.result.createObjectStore('leases');
  const database = await resultOf(opening);
  const leases = (mode) => database.transaction('leases', mode).objectStore('leases');
  await leadByLease({
    read: () => resultOf(leases('readonly').get('leader')),
    write: (lease) => resultOf(leases('readwrite').put(lease, 'leader')),
  });
}
