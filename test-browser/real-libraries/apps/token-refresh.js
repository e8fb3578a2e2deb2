const MARGIN_SECONDS = 15;

export default async function refresh() {
  const { expiresIn } = await (await fetch('/token', { method: 'POST' })).json();
  setTimeout(refresh, (expiresIn - MARGIN_SECONDS) * 1000);
}
