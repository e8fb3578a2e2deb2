/* A template tag in which every value is text, unless the tag itself has made it. */

export class Markup {
  constructor(readonly text: string) {}
}

type Value = Markup | string | number | undefined | Value[];

function render(value: Value): string {
  if (Array.isArray(value)) return value.map(render).join('');
  if (value instanceof Markup) return value.text;
  return `${value ?? ''}`.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function markup(parts: TemplateStringsArray, ...values: Value[]): Markup {
  return new Markup(String.raw({ raw: parts }, ...values.map(render)));
}
