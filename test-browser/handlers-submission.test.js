/* global it */
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { inEachEngine } from './support/index.js';

/** Runs in the page. It binds the form's fields as a listener of its submission by its last button. */
async function bindOnSubmit(controls, typeSource, target) {
  const { bindingResult, handler, model } = await import('/dist/handlers/index.js');
  class Tick extends HTMLElement {
    static formAssociated = true;
    connectedCallback() {
      this.attachInternals().setFormValue(this.hasAttribute('ticked') ? 'on' : null);
    }
  }
  class Box extends Tick {
    checked = this.hasAttribute('ticked');
  }
  class Picker extends HTMLElement {
    static formAssociated = true;
    value = this.getAttribute('value');
    connectedCallback() {
      this.attachInternals().setFormValue(this.value);
    }
  }
  for (const [name, type] of Object.entries({ 'x-tick': Tick, 'x-box': Box, 'x-picker': Picker })) {
    if (customElements.get(name) === undefined) customElements.define(name, type);
  }
  document.body.innerHTML = `<form novalidate>${controls}</form>`;
  const [form] = document.forms;
  let result;
  function done(value, { errors }) {
    result = { value, errors: errors.map(({ path, code }) => `${path} ${code}`) };
  }
  const parameters = [model('it', new Function(`return ${typeSource}`)()), bindingResult()];
  const options = { request: form, model: new Map(target ? [['it', target]] : []) };
  form.addEventListener('submit', (event) => event.preventDefault());
  form.addEventListener('submit', handler(parameters, done, options));
  form.requestSubmit([...form.querySelectorAll('button')].at(-1));
  return JSON.parse(JSON.stringify(result));
}

const row = (name, qty, more = '') =>
  `<p><input name="name[]" value="${name}"><input type="number" name="qty[]" value="${qty}" ${more}>`;

const CASES = {
  'leaves a disabled checkbox as it was, beside a hidden "false"': [
    '<input type="checkbox" name="a" value="true" checked disabled><input type="hidden" name="a" value="false">',
    '{ a: Boolean }',
    { a: true },
    { a: true },
  ],
  'takes the hidden value that stands in for a disabled select': [
    '<select name="a" disabled><option>new</select><input type="hidden" name="a" value="new">',
    '{ a: String }',
    { a: 'old' },
    { a: 'new' },
  ],
  "keeps a list's items whose checkbox or option is disabled": [
    `<input type="checkbox" name="a[]" value="1" checked disabled><input type="checkbox" name="a[]" value="2">
      <input type="checkbox" name="a[]" value="3" checked><input type="checkbox" name="a[]" value="4" disabled>
      <select name="b" multiple><option selected disabled>x<option selected>y</select>`,
    '{ a: [Number], b: [String] }',
    { a: [1, 2], b: ['x'] },
    { a: [1, 3], b: ['x', 'y'] },
  ],
  'keeps the value of a disabled control in a row': [
    `<input name="rows[0].id" value="7" disabled><input name="rows[0].qty" value="2">
      <input name="rows[__next__].qty" disabled>${row('a', 1) + row('b', 2, 'disabled') + row('c', 3)}`,
    '{ rows: [{ id: Number, qty: Number }], name: [String], qty: [Number] }',
    { rows: [{ id: 7, qty: 1 }], name: [], qty: [0, 9, 0] },
    { rows: [{ id: 7, qty: 2 }], name: ['a', 'b', 'c'], qty: [1, 9, 3] },
  ],
  "finds a disabled cell's row after another has been removed": [
    '<input name="rows[][name]" value="b"><input name="rows[][id]" value="2" disabled>',
    '{ rows: [{ name: String, id: Number }] }',
    {
      rows: [
        { name: 'a', id: 1 },
        { name: 'b', id: 2 },
      ],
    },
    { rows: [{ name: 'b', id: 2 }] },
  ],
  'keeps a stored row that is all disabled, and leaves out a template': [
    `<fieldset disabled>${row('', '')}<input name="rows[][a]"></fieldset>${row('a', 1)}<input name="rows[][a]" value="x">
      <fieldset disabled>${row('b', 1)}<input name="rows[][a]" value="y"></fieldset>${row('c', 3)}<input name="rows[][a]" value="z">`,
    '{ name: [String], qty: [Number], rows: [{ a: String }] }',
    { name: ['a', 'b', 'c'], qty: [1, 1, 0], rows: [{ a: 'x' }, { a: 'y' }] },
    { name: ['a', 'b', 'c'], qty: [1, 1, 3], rows: [{ a: 'x' }, { a: 'y' }, { a: 'z' }] },
  ],
  'knows a disabled row by a number in another notation': [
    `<fieldset disabled><input name="rows[][price]" value="1.50"></fieldset><input name="rows[][price]" value="2">`,
    '{ rows: [{ price: Number }] }',
    { rows: [{ price: 1.5 }, { price: 3 }] },
    { rows: [{ price: 1.5 }, { price: 2 }] },
  ],
  'takes the hidden copy of a disabled radio button': [
    '<input type="radio" name="a" value="NO" checked disabled><input type="hidden" name="a" value="NO">',
    '{ a: String }',
    { a: 'SE' },
    { a: 'NO' },
  ],
  'puts what is chosen before a hidden default': [
    `<input type="hidden" name="a" value="1"><input type="radio" name="a" value="1"><input type="radio" name="a" value="0" checked>
      <input type="hidden" name="b" value="0"><input type="checkbox" name="b" value="5" checked>
      <input type="hidden" name="c" value="none"><select name="c"><option>x</select>
      <input type="hidden" name="d" value="1"><input type="checkbox" name="d" value="0" checked>
      <input type="hidden" name="e" value="3"><input type="radio" name="e" value="4">
      <input type="hidden" name="f[]" value="0"><input type="checkbox" name="f[]" value="5" checked>
      <input type="hidden" name="f[]" value="0"><input type="checkbox" name="f[]" value="6">`,
    '{ a: Boolean, b: Number, c: String, d: Boolean, e: Number, f: [Number] }',
    null,
    { a: false, b: 5, c: 'x', d: false, e: 3, f: [5, 0] },
  ],
  'keeps a disabled choice beside its hidden default, also in a row': [
    `<input type="hidden" name="plan" value="0"><input type="radio" name="plan" value="2" checked disabled>
      <input type="hidden" name="wrap" value="none"><input type="checkbox" name="wrap" value="gift" checked disabled>
      <input type="hidden" name="r[][ok]" value="0"><input type="checkbox" name="r[][ok]" checked disabled><input name="r[][n]" value="a">
      <input type="hidden" name="r[][ok]" value="0"><input type="checkbox" name="r[][ok]"><input name="r[][n]" value="b">`,
    '{ plan: Number, wrap: String, r: [{ ok: Boolean, n: String }] }',
    { plan: 2, wrap: 'gift', r: [{ ok: true }, { ok: true }] },
    {
      plan: 2,
      wrap: 'gift',
      r: [
        { ok: true, n: 'a' },
        { ok: false, n: 'b' },
      ],
    },
  ],
  'ends a row with a control that the next lacks, where the markup groups them': [
    '<p><input name="r[][n]" value="1"><input name="r[][note]" value="x"><p><input name="r[][n]" value="2">',
    "{ r: [{ n: Number, 'note?': String }] }",
    null,
    { r: [{ n: 1, note: 'x' }, { n: 2 }] },
  ],
  'lists the custom elements that are ticked': [
    '<x-tick name="a[]"></x-tick><x-tick name="a[]" ticked></x-tick>',
    '{ a: [String] }',
    null,
    { a: ['on'] },
  ],
  'pairs each checkbox with the hidden "false" after it': [
    ['checked', '', 'checked']
      .map(
        (state) =>
          `<input type="checkbox" name="a[]" ${state}><input type="hidden" name="a[]" value="false">`,
      )
      .join(''),
    '{ a: [Boolean] }',
    null,
    { a: [true, false, true] },
  ],
  'puts the pressed button before a hidden default': [
    '<input type="hidden" name="a" value="save"><button name="a" value="publish"></button>',
    '{ a: String }',
    null,
    { a: 'publish' },
  ],
  'puts typed text before the pressed button': [
    '<input name="a" value="cats"><button name="a" value="Go"></button>',
    '{ a: String }',
    null,
    { a: 'cats' },
  ],
  'reads buttons as yes and no': [
    '<button name="publish"></button><button name="note"></button><button name="draft"></button>',
    '{ publish: Boolean, draft: Boolean, note: String }',
    { publish: true, note: 'kept' },
    { publish: false, draft: true, note: 'kept' },
  ],
  'gives each row its own checkbox': [
    '<input type="checkbox" name="done[]"><input type="checkbox" name="done[]" checked>',
    '{ done: [Boolean] }',
    null,
    { done: [false, true] },
  ],
  'reads a custom checkbox, ticked or not': [
    '<x-tick name="a"></x-tick><x-tick name="b" ticked></x-tick><x-tick name="c" disabled></x-tick>',
    '{ a: Boolean, b: Boolean, c: Boolean }',
    { a: true, b: false, c: true },
    { a: false, b: true, c: true },
  ],
  'reads a custom checkbox that has `checked` and no `value`': [
    '<x-box name="a"></x-box><x-box name="b" ticked></x-box>',
    '{ a: Boolean, b: Boolean }',
    { a: true, b: false },
    { a: false, b: true },
  ],
  'leaves the row of an empty custom element empty': [
    `<x-picker name="rows[][qty]"></x-picker><input name="rows[][name]" value="a">
      <x-picker name="rows[][qty]" value="2"></x-picker><input name="rows[][name]" value="b">`,
    "{ rows: [{ 'qty?': Number, name: String }] }",
    null,
    { rows: [{ name: 'a' }, { qty: 2, name: 'b' }] },
  ],
  'keeps a choice whose radio button or option is disabled, among enabled ones': [
    `<input type="hidden" name="a"><input type="radio" name="a" value="x" checked disabled><input type="radio" name="a" value="y">
      <input type="radio" name="b" value="1" checked disabled><input type="radio" name="b" value="0">
      <input type="radio" name="c" value="x" disabled><input type="radio" name="c" value="y" checked>
      <select name="d"><option selected disabled>7<option>8</select>`,
    "{ 'a?': String, b: Boolean, c: String, 'd?': Number }",
    { a: 'x', b: true, c: 'x', d: 7 },
    { a: 'x', b: true, c: 'y', d: 7 },
  ],
  'gives the button that submitted it, and no other': [
    '<button name="action" value="save"></button><button name="action" value="publish"></button>',
    '{ action: String }',
    null,
    { action: 'publish' },
  ],
  'clears a choice that is back at its disabled placeholder': [
    '<select name="a"><option disabled selected>Choose<option>x</select>',
    "{ 'a?': String }",
    { a: 'x' },
    {},
  ],
  "does not take an object element for a control, and gives a control's direction": [
    '<object name="a"></object><input type="password" name="a" value=" x " dirname="dir">',
    '{ a: String, dir: String }',
    null,
    { a: ' x ', dir: 'ltr' },
  ],
};

const escape = (text) => text.replace(/[&"<]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const words = fc
  .string({ unit: 'grapheme', minLength: 1, maxLength: 6 })
  .map((text) => `a${text}z`);

/** Each is a type, a value, and markup that shows the value under a name. */
const CONTROL = fc.oneof(
  words.map((text) => ['String', text, (name) => `<input name="${name}" value="${escape(text)}">`]),
  words.map((text) => [
    'String',
    ` ${text}\n`,
    (name) => `<textarea name="${name}"> ${escape(text)}\n</textarea>`,
  ]),
  fc
    .integer()
    .map((digits) => [
      'Number',
      digits / 1000,
      (name) => `<input type="number" name="${name}" value="${digits / 1000}">`,
    ]),
  fc
    .tuple(fc.boolean(), fc.boolean())
    .map(([isTicked, hasFallback]) => [
      'Boolean',
      isTicked,
      (name) =>
        `${hasFallback ? `<input type="hidden" name="${name}" value="0">` : ''}<input type="checkbox" name="${name}" ${isTicked ? 'checked' : ''}>`,
    ]),
  fc
    .subarray([1, 2, 3])
    .map((chosen) => [
      '[Number]',
      chosen,
      (name) =>
        [1, 2, 3]
          .map(
            (one) =>
              `<input type="checkbox" name="${name}[]" value="${one}" ${chosen.includes(one) ? 'checked' : ''}>`,
          )
          .join(''),
    ]),
);

inEachEngine('handlers on a form that is submitted', (browser) => {
  const bind = (controls, ...rest) =>
    browser.evaluate(
      bindOnSubmit,
      controls.includes('<button') ? controls : `${controls}<button></button>`,
      ...rest,
    );
  const open = () => browser.openHtml('<!doctype html><meta charset="utf-8"><body>');

  for (const [title, [controls, type, target, value]] of Object.entries(CASES)) {
    it(title, async () => {
      await open();
      assert.deepEqual(await bind(controls, type, target), { value, errors: [] });
    });
  }

  for (const [what, empty, filled] of [
    [
      'select',
      '<select name="qty[]"><option disabled selected>Choose</select>',
      '<select name="qty[]"><option>2</select>',
    ],
    [
      'custom element',
      '<x-picker name="qty[]"></x-picker>',
      '<x-picker name="qty[]" value="2"></x-picker>',
    ],
  ]) {
    it(`names the gap that an unanswered ${what} leaves in a column`, async () => {
      const controls = `${empty}<input name="name[]" value="a">${filled}<input name="name[]" value="b">`;
      const type = '{ qty: [Number], name: [String] }';
      await open();
      const { value, errors } = await bind(controls, type, null);
      assert.deepEqual([value.qty[1], errors], [2, ['qty[0] missing']]);
    });
  }

  const ticks = (name, other) =>
    ['', 'ticked'].map((state) => `<x-tick name="${name}" ${state}></x-tick>${other}`).join('');
  for (const [what, controls, type, path] of [
    [
      'a custom element with no `value` in a row',
      ticks('r[][ok]', '<input name="r[][n]">'),
      '{ r: [{ ok: Boolean }] }',
      'r[0].ok',
    ],
    ['such an element in a list of answers', ticks('ok[]', ''), '{ ok: [Boolean] }', 'ok[0]'],
    ['such an element in a column', ticks('a[]', '<input name="n[]">'), '{ a: [String] }', 'a[0]'],
    [
      'a control that starts only the second row',
      '<p><input name="r[][n]"><p><input name="r[][note]" value="x"><input name="r[][n]">',
      "{ r: [{ 'note?': String }] }",
      'r[0].note',
    ],
  ]) {
    it(`does not guess the row of ${what}`, async () => {
      await open();
      assert.deepEqual((await bind(controls, type, null)).errors, [`${path} type`]);
    });
  }

  it('names the gap in a column', async () => {
    await open();
    const { value, errors } = await bind(
      row('a', '') + row('b', 2),
      '{ name: [String], qty: [Number] }',
      null,
    );
    assert.deepEqual([value.qty[1], errors], [2, ['qty[0] missing']]);
  });

  it('binds generated controls back to their values, or keeps the old ones where they are disabled', async () => {
    await open();
    const forms = fc.array(fc.tuple(CONTROL, fc.boolean()), { minLength: 1, maxLength: 8 });
    for (const parts of fc.sample(forms, { seed: 25, numRuns: 40 })) {
      const controls = parts.map(
        ([[, , show], isDisabled], index) =>
          `<fieldset ${isDisabled ? 'disabled' : ''}>${show(`f${index}`)}</fieldset>`,
      );
      const type = `{ ${parts.map(([[source]], index) => `f${index}: ${source}`)} }`;
      const valuesBy = (choose) =>
        Object.fromEntries(parts.map((part, index) => [`f${index}`, choose(part)]));
      const value = valuesBy(([[, shown], isDisabled]) => (isDisabled ? 'old' : shown));
      assert.deepEqual(
        await bind(
          controls.join(''),
          type,
          valuesBy(() => 'old'),
        ),
        { value, errors: [] },
        controls.join(''),
      );
    }
  });
});
