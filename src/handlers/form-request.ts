/* `FormData` has a form's values. Its controls say how to read each, and which were left out. */
import { fieldOf } from './field.js';
import type { Field } from './field.js';

type Control = HTMLInputElement & Pick<HTMLSelectElement, 'selectedOptions'>;

const UNFINISHED = 'This is not a complete number or date. Correct it, or clear it.';

const holdsValue = ({ name, type }: Control): boolean =>
  Boolean(name) && !/submit|reset|button|fieldset|output/.test(type);

const isChoice = ({ type }: Control): boolean => /checkbox|radio|multiple/.test(type);

function countValues(control: Control): number {
  if (control.matches(':disabled')) return 0;
  if (/checkbox|radio/.test(control.type)) return Number(control.checked);
  if (control.selectedOptions === undefined) return control.files?.length || 1;
  return [...control.selectedOptions].filter((option) => !option.matches(':disabled')).length;
}

/** Each name's values, the last first. */
function groupValues(form: HTMLFormElement): Map<string, (string | File)[]> {
  const values = new Map<string, (string | File)[]>();
  for (const [name, value] of [...new FormData(form)].reverse()) {
    if (!values.has(name)) values.set(name, []);
    values.get(name)!.push(value);
  }
  return values;
}

export function readForm(form: HTMLFormElement): Field[] {
  // A control that is named "elements" hides the form's own property.
  const elements = Reflect.get(HTMLFormElement.prototype, 'elements', form);
  const controls = [...(elements as Iterable<Control>)].filter(holdsValue);
  const choiceNames = new Set(controls.filter(isChoice).map(({ name }) => name));
  const values = groupValues(form);
  const fields: Field[] = [];

  controls.forEach((control, index) => {
    const { name, type, value, validity } = control;
    const previous = controls[index - 1];
    let continuesRow =
      previous?.name === name && isChoice(control) && /hidden|radio/.test(previous.type);
    let count = countValues(control);
    if (count === 0) {
      const isUnanswered = isChoice(control) && !control.matches(':disabled');
      fields.push({ name, kind: isUnanswered ? type : 'disabled', continuesRow });
    }
    const isFiller = type === 'hidden' && value === '' && choiceNames.has(name);
    const problem = validity?.badInput ? UNFINISHED : undefined;
    for (const left = values.get(name) ?? []; count > 0 && left.length > 0; count--) {
      const field = fieldOf(name, left.pop()!, isFiller ? 'filler' : type);
      fields.push({ ...field, problem, continuesRow });
      continuesRow = true;
    }
  });
  // Custom elements and `formdata` listeners add values of their own.
  for (const [name, left] of values) {
    for (const value of left.reverse()) fields.push(fieldOf(name, value));
  }
  return fields;
}
