export const getJson = async (url) => (await fetch(url)).json();

export async function postJson(url, value = {}) {
  return (await fetch(url, { method: 'POST', body: JSON.stringify(value) })).json();
}
