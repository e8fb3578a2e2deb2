const resultOf = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/** Resolves to `{ read, write }` for one value in IndexedDB. */
export async function openRecord() {
  const opening = indexedDB.open('app');
  opening.onupgradeneeded = () => opening.result.createObjectStore('records');
  const database = await resultOf(opening);
  const records = (mode) => database.transaction('records', mode).objectStore('records');
  return {
    read: () => resultOf(records('readonly').get('record')),
    write: (value) => resultOf(records('readwrite').put(value, 'record')),
  };
}
