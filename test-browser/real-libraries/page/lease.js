import { onEachCue, tell } from './server.js';

const LEASE_MS = 10_000;
const RENEW_MS = 3000;

/**
 * Leads by a lease that an interval renews. A rival that keeps the pace of a visible tab takes it
 * if it runs out, while the leader still thinks that it leads.
 */
export async function leadByLease({ read, write }) {
  const claim = (owner) => write({ owner, endsAt: Date.now() + LEASE_MS });
  await claim('leader');
  setInterval(() => claim('leader'), RENEW_MS);
  onEachCue(2, async () => {
    const { endsAt } = await read();
    if (endsAt > Date.now()) return tell('refused');
    await claim('rival');
    return tell('taken');
  });
}
