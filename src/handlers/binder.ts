import { createBindValue } from './bind-value.js';
import { instantiate, isObjectType, isSingleType } from './declared-type.js';
import type { Model } from './declared-type.js';
import { buildTree, createNode, findNode } from './field-tree.js';
import type { Fail, FieldNode } from './field-tree.js';
import { isTooLarge, limitError } from './field.js';
import type { Request } from './field.js';
import { refuse } from './refuse.js';
import type { BindingResult, FieldError, Schema, Type } from './types.js';

export interface BindOptions {
  /** The path of one value. Without it, the request's fields are the object's. */
  name?: string;
  /** An object's name, which its fields' paths may start with. */
  prefix?: string;
  target?: unknown;
  validate?: Schema;
  bind?: boolean;
  optional?: boolean;
}

export type Bind = (type: Type, options?: BindOptions) => BindingResult & { value: unknown };

function validateInto(errors: FieldError[], fail: Fail, schema: Schema, object: unknown): void {
  const verdict = schema['~standard'].validate(object);
  if ('then' in verdict) {
    verdict.catch(() => {});
    refuse("A validator cannot be asynchronous, as all of Yup's are. Use one of Zod or Valibot.");
  }
  // A field that did not bind has its error already.
  const failed = new Set(errors.map(({ path }) => path));
  for (const { message, path: segments = [] } of verdict.issues ?? []) {
    let path = '';
    let value = object;
    for (const segment of segments) {
      const key = String((segment as { key?: PropertyKey }).key ?? segment);
      path += Array.isArray(value) ? `[${key}]` : path ? `.${key}` : key;
      value = (value as Model | undefined)?.[key];
    }
    if (!failed.has(path)) fail(path, 'invalid', value, message);
  }
}

/** Copies the declared fields that changed, and keeps the identity of nested objects. */
function commit(type: Type, from: Model, to: Model): void {
  for (const [key, fieldType] of instantiate(type)[1]) {
    const value = from[key];
    if (value && Object.hasOwn(to, key) && to[key] && isObjectType(fieldType)) {
      commit(fieldType, value as Model, to[key] as Model);
    } else if (value !== to[key]) {
      to[key] = value;
    }
  }
}

/** The declared fields that the request has: each by its own name, or else after the prefix. */
function findDeclared(type: Type, root: FieldNode, prefix: string | undefined): FieldNode {
  const declared = instantiate(type)[1];
  const isOwnField = declared.some(
    ([key, fieldType]) => key === prefix && !isSingleType(fieldType),
  );
  const prefixed = prefix && !isOwnField ? findNode(root, prefix) : undefined;
  const found = createNode();
  found.fault = prefixed?.fault;
  for (const [key] of declared) {
    const plain = root.children.get(key);
    const isSent =
      plain !== undefined && (plain.isDisabled !== true || !prefixed?.children.has(key));
    const hasOwnName = isSent && (plain !== prefixed || plain.children.size === 0);
    const node = hasOwnName ? plain : prefixed?.children.get(key);
    if (node !== undefined) found.children.set(key, node);
    if (hasOwnName) found.fault = undefined;
  }
  return found;
}

export function createBinder(request: Request, locale: string | undefined): Bind {
  const root = isTooLarge(request) ? undefined : buildTree(request.fields);

  return (type, { name, prefix, target, validate, bind = true, optional } = {}) => {
    const errors: FieldError[] = [];
    const fail: Fail = (path, code, value, message) => errors.push({ path, code, value, message });
    const bindValue = createBindValue(request, fail, locale);
    let value: unknown = name ? target : (target ?? instantiate(type)[0]);

    if (root === undefined) {
      errors.push(limitError(request));
    } else if (name) {
      value = bindValue(type, findNode(root, name), name, { old: target, isOptional: optional });
    } else {
      const { children, fault } = findDeclared(type, root, prefix);
      const isAbsent = [...children.values()].every(({ isDisabled }) => isDisabled === true);
      if (optional && !target && isAbsent) return { value: target, errors };
      if (bind && fault !== undefined) fail(...fault);
      if (bind) value = bindValue(type, { fields: [], children }, '', { old: target });
      if (validate) validateInto(errors, fail, validate, value);
      if (target && errors.length === 0) commit(type, value as Model, target as Model);
    }
    return { value: target ?? value, errors };
  };
}
