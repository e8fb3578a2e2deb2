/**
 * Adds `oweBlank()` to a driver. The blank page is then opened before the driver's next call, unless
 * that is a navigation. Most tests start with one, and navigations are much of the suite's CPU time.
 */
export function withLazyBlank(driver, makeUrl) {
  let isOwed = false;
  let opening;

  function afterBlank(call) {
    if (isOwed) opening = driver.navigate(makeUrl()).finally(() => (opening = undefined));
    isOwed = false;
    return opening === undefined ? call() : opening.then(call);
  }

  const methods = Object.entries(driver).map(([name, method]) => [
    name,
    (...args) => afterBlank(() => method(...args)),
  ]);
  return {
    ...Object.fromEntries(methods),
    oweBlank: () => void (isOwed = true),
    navigate(url) {
      isOwed = false;
      return afterBlank(() => driver.navigate(url));
    },
  };
}
