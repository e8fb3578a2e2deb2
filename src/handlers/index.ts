export { BindError } from './bind-error.js';
export { oneOf, text } from './converters.js';
export { handler } from './handler.js';
export type { HandlerOptions } from './handler.js';
export {
  bindingResult,
  elapsed,
  model,
  param,
  parameter,
  paramMap,
  provided,
  signal,
} from './parameters.js';
export type { BindingResult, Context, FieldError, Parameter, Resolver, Value } from './types.js';
