export const MAX_DEPTH = 32;
export const MAX_FIELDS = 100_000;

export interface Field {
  readonly name: string;
  /** Unset for a control that is there but has none, such as an unticked checkbox. */
  readonly value?: string | File;
  /**
   * The type of its form control, or of the control that it acts like. A `filler` is an empty value
   * that a form sends for a list with no items. `noFile` is from a file input with no choice, and
   * `unpressed` from a button other than the one that submitted the form.
   * `maybeBare` is from `URLSearchParams`, which turns `?debug` into `?debug=`.
   */
  readonly kind?: string;
  /** Why it cannot be read. It is an error only if its name is declared. */
  readonly problem?: string;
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
  /** Whether reading it was given up. */
  readonly isTooLarge?: boolean;
}

/** By tag, not `instanceof`, so that a value from another frame counts, and Node needs no DOM. */
export const tagOf = (value: unknown): string => ({}).toString.call(value).slice(8, -1);

export const hasValue = ({ value }: Field): boolean => value !== undefined;

export const isEnabled = ({ kind }: Field): boolean => kind !== 'disabled';

/** A file gives its name. */
export const textOf = ({ value = '' }: Field): string => (value as File).name ?? value;

/** A file input with no choice sends a file with no name. */
export function fieldOf(name: string, value: string | File, kind?: string): Field {
  return (value as File).name === '' ? { name, value: '', kind: 'noFile' } : { name, value, kind };
}
