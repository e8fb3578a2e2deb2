/* Leases and locks, which must never have two holders. */
import { cameWithin, keptComing, unless } from '../support/verdicts.js';

function lease(name) {
  const judge = (server) => {
    // A rival that stopped trying would prove nothing.
    const rival = keptComing(30, server.times('refused'));
    const detail = rival.works ? 'one leader' : 'the rival stopped';
    return unless('two leaders', server.times('taken'), { ...rival, detail });
  };
  return { name, serve: (server) => ({ judge: () => judge(server) }) };
}

export const leases = [
  lease('local-storage-lease'),
  lease('indexed-db-lease'),
  lease('tabs-lock-held'),
  {
    name: 'tabs-lock-retaken',
    serve: (server) => ({ judge: () => keptComing(20, server.times('acquired')) }),
  },
  {
    name: 'web-lock',
    serve: (server) => ({
      config: { startAt: 0 },
      judge: () => cameWithin(15, 80, server.times('granted')),
    }),
  },
];
