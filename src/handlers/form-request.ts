/* `FormData` has a form's values. Its controls say how to read each, and which were left out. */
import { readYesOrNo } from './converters.js';
import { fieldOf } from './field.js';
import type { Field } from './field.js';
import {
  countValues,
  isChoice,
  isCustom,
  isDisabled,
  isEmptyCustom,
  isInEnabledRow,
  kindOf,
  listDisabledValues,
  nameOf,
  selectControls,
} from './form-controls.js';
import type { Control } from './form-controls.js';
import { groupByName } from './group-by-name.js';

const UNFINISHED = 'This is not a complete number or date. Correct it, or clear it.';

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

function namesOf(controls: Control[]): Set<string> {
  return new Set(controls.map(nameOf));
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
  const choiceNames = namesOf(choices);
  const isRadio = (control: Control): boolean => control.type === 'radio';
  const lockedNames = namesOf(
    choices.filter((one) => isRadio(one) && one.checked && isDisabled(one)),
  );
  /** While the chosen radio button is disabled, the others of its group say nothing either. */
  const isSilent = (control: Control): boolean =>
    isDisabled(control) || (isRadio(control) && lockedNames.has(nameOf(control)));
  const enabledChoiceNames = namesOf(choices.filter((control) => !isSilent(control)));
  const checkboxNames = namesOf(choices.filter((control) => kindOf(control) === 'checkbox'));
  const isPressed =
    submitter !== undefined && (controls.includes(submitter) || submitter.type === 'image');
  // Each name's values, the last first.
  const values = groupByName([...new FormData(form, isPressed ? submitter : undefined)].reverse());
  const fields = unpressed.map((button): Field => ({ name: nameOf(button), kind: 'unpressed' }));

  /** Servers' forms put a hidden "no" beside a choice, to be sent when the user chooses nothing. */
  function isFallbackOfDisabled(control: Control): boolean {
    const { type, value } = control;
    const name = nameOf(control);
    if (type !== 'hidden' || !choiceNames.has(name) || enabledChoiceNames.has(name)) return false;
    return value === '' || (checkboxNames.has(name) && readYesOrNo(value) === false);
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
    const isLeftOut = isSilent(control) || isFallbackOfDisabled(control);

    function add(field: Field): void {
      fields.push({ ...field, continuesRow });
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
    const isFiller = kind === 'hidden' && control.value === '' && choiceNames.has(name);
    const problem = control.validity?.badInput ? UNFINISHED : undefined;
    for (const value of sent) add({ ...fieldOf(name, value, isFiller ? 'filler' : kind), problem });
  });
  // Custom elements, image buttons, `dirname` and `formdata` listeners add values of their own.
  for (const [name, left] of values) {
    for (const value of left.reverse()) fields.push(fieldOf(name, value));
  }
  return fields;
}
