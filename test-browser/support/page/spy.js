// A classic script that loads before the polyfill and logs its use of the platform in `spied`:
// a function's name for each call, and "woken by" that name for each callback.
self.spied = [];

for (const name of ['setTimeout', 'setInterval', 'requestAnimationFrame', 'requestIdleCallback']) {
  const original = self[name];
  if (!original) continue;
  self[name] = (callback, ...rest) => {
    self.spied.push(name);
    const logged = (...args) => {
      self.spied.push(`woken by ${name}`);
      callback(...args);
    };
    return original(logged, ...rest);
  };
}

for (const name of ['MessageChannel', 'Worker']) {
  self[name] = new Proxy(self[name], {
    construct(target, args) {
      self.spied.push(name);
      return new target(...args);
    },
  });
}

for (const [prototype, name] of [
  [EventTarget.prototype, 'addEventListener'],
  [MessagePort.prototype, 'postMessage'],
]) {
  const original = prototype[name];
  prototype[name] = function (...args) {
    self.spied.push(name);
    return original.apply(this, args);
  };
}
