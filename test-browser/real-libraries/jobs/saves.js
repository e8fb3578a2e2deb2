/* Text that must be on the server before its tab is closed. */
import { text } from 'node:stream/consumers';
import { cameWithin } from '../support/verdicts.js';

function save(name, { endsAt, limit }) {
  function serve(server) {
    server.route('save', async (request, response) => {
      server.note('saved', await text(request).catch(() => ''));
      response.end();
    });
    function judge() {
      const typed = server.all('typed')[0]?.value;
      const whole = server.all('saved').filter(({ value }) => value === typed);
      return cameWithin(
        limit,
        endsAt,
        whole.map(({ at }) => at),
      );
    }
    return { config: { endsAt }, judge };
  }
  return { name, serve };
}

export const saves = [
  save('debounced-save', { endsAt: 0, limit: 2 }),
  save('throttled-save', { endsAt: 160, limit: 15 }),
];
