/* What a declared type is, and which fields it has. */
import { CONVERTERS } from './converters.js';
import { refuse } from './refuse.js';
import type { Converter, Shape, Type } from './types.js';

export type Model = Record<string, unknown>;
export type DeclaredField = [key: string, type: Type, isOptional: boolean];

const isBuiltIn = (type: unknown): boolean => CONVERTERS.has(type) || type === File;

/** Whether it takes one value, and not a list or fields. */
export function isSingleType(type: Type): boolean {
  const convert = (type as Converter)?.convert;
  // `{ convert: String }` is a shape with a field of that name.
  return isBuiltIn(type) || (typeof convert === 'function' && !isBuiltIn(convert));
}

export const isObjectType = (type: Type): boolean => !isSingleType(type) && !Array.isArray(type);

/** A class declares its fields by their defaults. One that shows no type is text. */
function typeOfDefault(value: unknown): Type {
  if (Array.isArray(value)) return [typeOfDefault(value[0])];
  if (value == null) return String;
  const type = value.constructor;
  // `Object`, and a class that takes arguments, would make an object without these fields.
  return type.length > 0 && !isBuiltIn(type) ? shapeOfDefaults(value) : (type as Type);
}

function shapeOfDefaults(defaults: object): Shape {
  return Object.fromEntries(
    Object.entries(defaults)
      .filter(([, value]) => typeof value !== 'function')
      .map(([key, value]) => [value == null ? key + '?' : key, typeOfDefault(value)]),
  );
}

/** A new object of a class, or for a shape one of the same kind as `old`, and the fields that may be set on it. */
export function instantiate(type: Type, old?: unknown): [Model, DeclaredField[]] {
  if (Object(type) !== type) refuse(`${type} is not a type.`);
  const isClass = typeof type === 'function';
  const object = (
    isClass ? new (type as new () => object)() : Object.create(Object.getPrototypeOf(old ?? {}))
  ) as Model;
  const fields = Object.entries(isClass ? shapeOfDefaults(object) : type).map(
    ([name, fieldType]): DeclaredField => {
      const key = name.replace(/\?$/, '');
      if (/^(__proto__|constructor|prototype)$/.test(key)) {
        refuse(`A field cannot be named ${key}.`);
      }
      return [key, fieldType, key !== name];
    },
  );
  return [object, fields];
}
