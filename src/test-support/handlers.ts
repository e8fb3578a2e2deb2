import { bindingResult, handler, model, param } from '../handlers/index.js';

/** Binds a model named "it". Each fault is a path and a code. */
export function bind(type, request, { target, locale, ...options }: Record<string, unknown> = {}) {
  const map = new Map(target && [['it', target]]);
  const done = (value, { errors }) => ({
    value,
    errors,
    faults: errors.map(({ path, code }) => `${path} ${code}`),
  });
  const parameters = [model('it', type, options), bindingResult()];
  return handler(parameters, done, { request, model: map, locale })();
}

/** Reads one value, or throws a `BindError`. */
export const read = (type, value, locale?) =>
  handler([param('x', type)], (result) => result, { request: { x: value }, locale })();

export const LOCALES = [
  ...['en-US', 'en-GB', 'en-IN', 'de', 'de-CH', 'fr', 'es', 'pt-BR', 'it', 'pl', 'ru', 'sv', 'fi'],
  ...['tr', 'he', 'ar-EG', 'hi-u-nu-deva', 'bn', 'ja', 'ko', 'zh', 'fa-u-ca-gregory'],
];
