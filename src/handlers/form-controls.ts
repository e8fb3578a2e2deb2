/* What a form's control sends: https://html.spec.whatwg.org/#constructing-the-form-data-set */

export type Control = HTMLInputElement & Pick<HTMLSelectElement, 'selectedOptions'>;

export const nameOf = (control: Control): string => control.getAttribute('name') ?? '';

export const isCustom = ({ localName }: Control): boolean => localName.includes('-');

export const isDisabled = (control: Element): boolean => control.matches(':disabled');

/** A custom element need have no `type`, but one that can be ticked has `checked`. */
export function kindOf(control: Control): string {
  // A button that shows the password turns its input into one for text.
  if (control.type === 'text' && /-password/i.test(control.getAttribute('autocomplete') ?? ''))
    return 'password';
  const isTickable = isCustom(control) && typeof control.checked === 'boolean';
  return isTickable && control.type !== 'radio' ? 'checkbox' : `${control.type ?? ''}`;
}

/** A custom element with no value may send an empty one, or nothing. */
export const isEmptyCustom = (control: Control): boolean =>
  isCustom(control) && !isChoice(control) && (control.value === '' || control.value === null);

export const isChoice = (control: Control): boolean =>
  /checkbox|radio|multiple/.test(kindOf(control));

function canSend(control: Control): boolean {
  if (nameOf(control) === '' || control.closest('datalist') !== null) return false;
  return (
    !/^(fieldset|output|object)$/.test(control.localName) &&
    !/^(reset|button)$/.test(kindOf(control))
  );
}

/**
 * Returns the controls that send a value, and the named buttons that were not pressed. Of one name, a
 * control that the user fills in comes before the pressed button, and that before a hidden field.
 */
export function selectControls(
  elements: Control[],
  submitter: Control | undefined,
): [Control[], Control[]] {
  const all = elements.filter(canSend);
  const isButton = (control: Control): boolean => kindOf(control) === 'submit';
  const inputs = all.filter((control) => !isButton(control));
  if (submitter === undefined) return [inputs, []];

  const name = nameOf(submitter);
  const rivals = name.endsWith('[]') ? [] : inputs.filter((control) => nameOf(control) === name);
  const isOutranked = rivals.some(({ type }) => type !== 'hidden');
  const isSent = (control: Control): boolean =>
    isButton(control)
      ? control === submitter && !isOutranked
      : isOutranked || !rivals.includes(control);
  const takenNames = new Set([name, ...inputs.map(nameOf)]);
  return [all.filter(isSent), all.filter((control) => !takenNames.has(nameOf(control)))];
}

export function countValues(control: Control): number {
  if (isDisabled(control)) return 0;
  if (/checkbox|radio/.test(kindOf(control))) return Number(control.checked);
  if (isCustom(control)) return 1;
  if (control.selectedOptions === undefined) return control.files?.length || 1;
  return [...control.selectedOptions].filter((option) => !isDisabled(option)).length;
}

/** A custom element may send no value or several, so only their number shows that each sent one. */
export function canMatchValues(controls: Control[], sent: number): boolean {
  if (sent === 0 || controls.length === 1 || !controls.some(isCustom)) return true;
  const most = controls.reduce((sum, control) => sum + countValues(control), 0);
  return sent <= most && sent >= most - controls.filter(isEmptyCustom).length;
}

export function listChosenValues(control: Control): string[] {
  const chosen = control.checked ? [control] : [...(control.selectedOptions ?? [])];
  return chosen.map(({ value }) => `${value ?? 'on'}`);
}

/** The values of a control, or of its options, that are not sent because they are disabled. */
export function listDisabledValues(control: Control): string[] {
  if (control.type !== 'select-multiple') return isDisabled(control) ? [`${control.value}`] : [];
  const options = [...control.querySelectorAll('option')];
  return options.filter((one) => isDisabled(control) || isDisabled(one)).map(({ value }) => value);
}

/** Whether the nearest element around it that has other controls is a row, with one that is enabled. */
export function isInEnabledRow(control: Control): boolean {
  const select = (around: Element): Control[] => [...around.querySelectorAll<Control>('[name]')];
  let row = control.parentElement;
  while (row !== null && select(row).length === 1) row = row.parentElement;
  const others = row === null ? [] : select(row).filter((other) => other !== control);
  const isRow = others.every((other) => nameOf(other) !== nameOf(control));
  return isRow && others.some((other) => nameOf(other).endsWith('[]') && !isDisabled(other));
}
