/* `FormData` has a form's values. Its controls say how to read each, and which were left out. */
import { readYesOrNo } from './converters.js';
import { fieldOf, isInRow } from './field.js';
import type { Field } from './field.js';
import {
  canMatchValues,
  countValues,
  isChoice,
  isCustom,
  isDisabled,
  isEmptyCustom,
  isInEnabledRow,
  kindOf,
  listChosenValues,
  listDisabledValues,
  nameOf,
  selectControls,
} from './form-controls.js';
import type { Control } from './form-controls.js';
import { groupByName } from './group-by-name.js';

const UNFINISHED = 'This is not a complete number or date. Correct it, or clear it.';
const UNMATCHED =
  'Its custom elements do not show which row has this value. Number the rows, or give each a `checked` or `value` property.';

interface MaybeSubmitEvent {
  readonly submitter?: Control | null;
  /** React's events have the browser's here. */
  readonly nativeEvent?: MaybeSubmitEvent;
}

function findSubmitter(form: HTMLFormElement, args: unknown[]): Control | undefined {
  const events = args as (MaybeSubmitEvent | null | undefined)[];
  const buttons = events.map((event) => (event?.nativeEvent ?? event)?.submitter);
  return buttons.find((button) => button?.form === form) ?? undefined;
}

const byName = (controls: Control[]): Map<string, Control[]> =>
  groupByName(controls.map((control) => [nameOf(control), control]));

/** Whether a hidden field is what to send if nothing is chosen, and not a copy of the choice. */
function isDefault({ name, value }: Control, choices: Control[]): boolean {
  const answer = readYesOrNo(value);
  // In a list, it may also be an item that the user cannot remove.
  if (name.endsWith('[]') && value !== '' && answer !== false) return false;
  const isCopy = (chosen: string): boolean =>
    chosen === value || (answer === true && readYesOrNo(chosen) === true);
  return !choices.flatMap(listChosenValues).some(isCopy);
}

/** For a control that sends nothing, and is not disabled. */
function unansweredKindOf(control: Control): string {
  const isCell = isEmptyCustom(control) && nameOf(control).endsWith('[]');
  return isCustom(control) && !isChoice(control) && !isCell ? 'checkbox' : kindOf(control);
}

function roleOfDisabled(control: Control): Field['role'] {
  if (isChoice(control) || control.type === 'hidden') return 'choice';
  return nameOf(control).endsWith('[]') && isInEnabledRow(control) ? 'cell' : undefined;
}

/** `args` are the caller's. A submit event among them tells which button was pressed. */
export function readForm(form: HTMLFormElement, args: unknown[]): Field[] {
  const submitter = findSubmitter(form, args);
  // A control that is named "elements" hides the form's own property.
  const elements = Reflect.get(HTMLFormElement.prototype, 'elements', form) as Iterable<Control>;
  const [controls, unpressed] = selectControls([...elements], submitter);
  const choices = controls.filter(isChoice);
  const choicesByName = byName(choices);
  const isRadio = (control: Control): boolean => control.type === 'radio';
  const lockedNames = byName(
    choices.filter((one) => isRadio(one) && one.checked && isDisabled(one)),
  );
  /** While the chosen radio button is disabled, the others of its group say nothing either. */
  const isSilent = (control: Control): boolean =>
    isDisabled(control) || (isRadio(control) && lockedNames.has(nameOf(control)));
  const isPressed =
    submitter !== undefined && (controls.includes(submitter) || submitter.type === 'image');
  // Each name's values, the last first.
  const values = groupByName([...new FormData(form, isPressed ? submitter : undefined)].reverse());
  const fields = unpressed.map((button): Field => ({ name: nameOf(button), kind: 'unpressed' }));

  const unmatched = [...byName(controls)].filter(
    ([name, group]) => name.includes('[]') && !canMatchValues(group, values.get(name)?.length ?? 0),
  );
  const doubts = new Map(unmatched.map(([name]) => [name, UNMATCHED]));

  /** A default must not replace a choice that is only disabled. In a row, it has the next control alone. */
  function isDefaultOfDisabled(control: Control, next: Control | undefined): boolean {
    if (control.type !== 'hidden') return false;
    const named = choicesByName.get(control.name) ?? [];
    const own = isInRow(control.name) ? named.filter((choice) => choice === next) : named;
    return own.length > 0 && own.every(isSilent) && isDefault(control, own);
  }

  controls.forEach((control, index) => {
    const [name, kind] = [nameOf(control), kindOf(control)];
    const previous = controls[index - 1];
    const pair =
      previous !== undefined && nameOf(previous) === name ? `${kindOf(previous)} ${kind}` : '';
    let continuesRow = /^(hidden|radio) (checkbox|radio|select-multiple)$/.test(pair);
    const left = values.get(name) ?? [];
    // It replaces any hidden default. Browsers from before 2023 leave it out of `FormData`.
    if (control === submitter && !name.endsWith('[]')) left.splice(0, left.length, control.value);
    const next = left.at(-1);
    // A picker of files may show no value, and still send one.
    const isNextAnothers = isEmptyCustom(control) && typeof next === 'string' && next !== '';
    const count = isNextAnothers ? 0 : countValues(control);
    const sent = left.splice(Math.max(left.length - count, 0)).reverse();
    const isLeftOut = isSilent(control) || isDefaultOfDisabled(control, controls[index + 1]);

    function add(field: Field): void {
      fields.push({ ...field, control, continuesRow });
      continuesRow = true;
    }

    const disabledValues = listDisabledValues(control);
    if (isLeftOut || disabledValues.length > 0) {
      add({ name, kind: 'disabled', disabledValues, role: roleOfDisabled(control) });
    }
    if (isLeftOut) return;
    if (sent.length === 0) {
      const shownValue = kind === 'select-one' ? control.value : undefined;
      add({ name, kind: unansweredKindOf(control), shownValue });
    }
    const isFiller = kind === 'hidden' && control.value === '' && choicesByName.has(name);
    const doubt = doubts.get(name);
    const rowProblem = isInRow(name) ? doubt : undefined;
    const problem = control.validity?.badInput ? UNFINISHED : rowProblem;
    for (const value of sent)
      add({ ...fieldOf(name, value, isFiller ? 'filler' : kind), problem, doubt });
  });
  // Custom elements, image buttons, `dirname` and `formdata` listeners add values of their own.
  for (const [name, left] of values) {
    for (const value of left.reverse()) fields.push(fieldOf(name, value));
  }
  return fields;
}
