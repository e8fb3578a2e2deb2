export default function () {
  setInterval(() => fetch('/beat', { method: 'POST' }), 10_000);
}
