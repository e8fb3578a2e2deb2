export const before = (page) => page.evaluate('edit()');

export function after() {
  console.log('Checking the app');
  throw new Error('the edit is gone');
}
