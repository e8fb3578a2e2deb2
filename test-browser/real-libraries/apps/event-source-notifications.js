import { tell } from '../page/server.js';

export default async function () {
  const source = new EventSource('/events');
  source.onmessage = ({ data }) => setTimeout(() => tell('notified', data), 1500);
  await new Promise((resolve) => (source.onopen = resolve));
}
