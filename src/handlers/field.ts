import type { FieldError } from './types.js';

export const MAX_DEPTH = 32;
export const MAX_FIELDS = 100_000;
/** Of all paths together. Few fields, or none, can lie at the end of very many keys. */
export const MAX_KEYS = 4 * MAX_FIELDS;

export interface Field {
  readonly name: string;
  /** Unset for a control that is there but has none, such as an unticked checkbox. */
  readonly value?: string | File;
  /**
   * The type of its form control, or of the control that it acts like. A `filler` is an empty value
   * that a form sends for a list with no items. `noFile` is from a file input with no choice, and
   * `unpressed` from a button other than the one that submitted the form.
   * It is unset where the request does not show it.
   */
  readonly kind?: string;
  readonly control?: Element;
  /** Whether it is an item of an array, whose place is known though its name has no index. */
  readonly hasIndex?: boolean;
  /** Why it cannot be read. It is an error only if its name is declared. */
  readonly problem?: string;
  /** Why its row is unknown. It is an error only where the row matters. */
  readonly doubt?: string;
  /** Whether it belongs with the field before it, so that it starts no row. */
  readonly continuesRow?: boolean;
  /** For a select whose option is disabled. That is a placeholder, unless it is the stored value. */
  readonly shownValue?: string;
  /** For the kind `disabled`: what it would have sent. A list keeps those of them that it has. */
  readonly disabledValues?: string[];
  /**
   * For the kind `disabled`: whether it is a `choice` among others, or else a `cell` beside enabled
   * ones of other lists.
   */
  readonly role?: 'choice' | 'cell';
}

export interface Request {
  readonly fields: Field[];
  /** A query or `FormData` leaves out an unticked checkbox, so it cannot be told from none. */
  readonly omitsFalse?: boolean;
  /** `FormData` does the same to a list with nothing chosen. A query is often partial on purpose. */
  readonly omitsEmpty?: boolean;
  /** Whether reading it was given up before it had too many fields. */
  readonly isTooLarge?: boolean;
}

export const isTooLarge = (request: Request): boolean =>
  request.isTooLarge === true || request.fields.length > MAX_FIELDS;

export function limitError({ fields }: Request): FieldError {
  const message = `The request has more than ${MAX_FIELDS} fields, or ${MAX_KEYS} keys in its paths.`;
  return { path: '', code: 'limit', value: fields.length, message };
}

/** By tag, not `instanceof`, so that a value from another frame counts, and Node needs no DOM. */
export const tagOf = (value: unknown): string => ({}).toString.call(value).slice(8, -1);

export const hasValue = ({ value }: Field): boolean => value !== undefined;

export const isEnabled = ({ kind }: Field): boolean => kind !== 'disabled';

/** As `rows[][qty]` is. */
export const isInRow = (name: string): boolean => /\[]./.test(name);

/** A file gives its name. */
export const textOf = ({ value = '' }: Field): string => (value as File).name ?? value;

/** A file input with no choice sends a file with no name. */
export function fieldOf(name: string, value: string | File, kind?: string): Field {
  return (value as File).name === '' ? { name, value: '', kind: 'noFile' } : { name, value, kind };
}
