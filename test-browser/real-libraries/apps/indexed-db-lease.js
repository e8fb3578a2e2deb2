import { openRecord } from '../page/database.js';
import { leadByLease } from '../page/lease.js';

export default async function () {
  await leadByLease(await openRecord());
}
