/* global it */
import assert from 'node:assert/strict';
import { inEachEngine } from './support/index.js';

/** Runs in the page. The type is source text, since JSON cannot carry it. */
async function bindForm(typeSource, target, locale) {
  const { bindingResult, handler, model, text } = await import('/dist/handlers/index.js');
  const type = new Function('text', `return ${typeSource}`)(text);
  const local = (_, value) =>
    value instanceof File
      ? `${value.size} bytes`
      : /^\d{4}-.*Z$/.test(value)
        ? `${new Date(value)}`.slice(4, 21)
        : value;
  const done = (value, { errors }) => ({
    value: JSON.parse(JSON.stringify(value, local)),
    errors: errors.map(({ path, code }) => `${path} ${code}`),
  });
  const options = {
    request: document.forms[0],
    locale: locale ?? undefined,
    model: new Map(target ? [['it', target]] : []),
  };
  return handler([model('it', type), bindingResult()], done, options)();
}

inEachEngine('handlers on a real form', (browser) => {
  const openForm = (controls) =>
    browser.openHtml(`<!doctype html><meta charset="utf-8"><form>${controls}</form>`);

  it('read checkboxes, radio groups and multiple selects as the user leaves them', async () => {
    await openForm(`
      <input type="checkbox" name="news" checked><input type="checkbox" name="terms">
      <input type="radio" name="size" value="1" checked><input type="radio" name="size" value="2">
      <input type="checkbox" name="days[]" value="5"><input type="checkbox" name="days[]" value="6">
      <select name="tags" multiple><option selected>a<option>b<option selected>c</select>
      <select name="none" multiple><option>a</select>`);
    for (const selector of ['[name=news]', '[name=terms]', '[value="2"]', '[value="6"]']) {
      await browser.click(selector);
    }
    const type = `{ news: Boolean, terms: Boolean, size: Number, days: [Number], tags: [String], none: [String] }`;
    assert.deepEqual(await browser.evaluate(bindForm, type, { news: true, none: ['old'] }), {
      value: { news: false, terms: true, size: 2, days: [6], tags: ['a', 'c'], none: [] },
      errors: [],
    });
  });

  it('leave the values of disabled fields alone', async () => {
    await openForm(`
      <input name="id" value="2" disabled><input name="elements" value="kept in sight">
      <fieldset disabled><input type="checkbox" name="on"><select name="tags" multiple></select></fieldset>`);
    const type = '{ id: Number, on: Boolean, tags: [String], elements: String }';
    const old = { id: 1, on: true, tags: ['old'] };
    assert.deepEqual(await browser.evaluate(bindForm, type, old), {
      value: { ...old, elements: 'kept in sight' },
      errors: [],
    });
  });

  it('read date and number inputs as local values, and text in any script', async () => {
    await openForm(`
      <input type="date" name="day" value="2026-03-04">
      <input type="datetime-local" name="at" value="2026-03-04T10:30:15.5">
      <input type="number" name="price" value="1.5e3"><input name="数量" value=" １２ ">
      <textarea name="住所.city"> 東京 مرحبا 🙂 </textarea>`);
    const type = '{ day: Date, at: Date, price: Number, 数量: Number, 住所: { city: String } }';
    assert.deepEqual(await browser.evaluate(bindForm, type, null), {
      value: {
        ...{ day: 'Mar 04 2026 00:00', at: 'Mar 04 2026 10:30', price: 1500 },
        ...{ 数量: 12, 住所: { city: ' 東京 مرحبا 🙂 ' } },
      },
      errors: [],
    });
  });

  it('report empty inputs, an unanswered radio group and an impossible date', async () => {
    await openForm(`
      <input type="number" name="qty"><input type="date" name="day">
      <input type="radio" name="agree" value="yes"><input name="due" value="2026-02-30">`);
    const type = '{ qty: Number, day: Date, agree: Boolean, due: Date }';
    assert.deepEqual(await browser.evaluate(bindForm, type, { qty: 3 }), {
      value: { qty: 3 },
      errors: ['qty missing', 'day missing', 'agree missing', 'due type'],
    });
  });

  const focus = (name) => browser.evaluate((name) => document.forms[0][name].focus(), name);

  it('read every type of input', async () => {
    const INPUTS = {
      text: [' 1.125 ', 'Number', 1125],
      search: [' a ', 'String', 'a'],
      tel: ['+47 123', 'String', '+47 123'],
      url: ['http://localhost/', 'String', 'http://localhost/'],
      email: ['a@localhost', 'String', 'a@localhost'],
      password: ['  a ', 'String', '  a '],
      hidden: ['1.125', 'Number', 1.125],
      number: ['1.125', 'Number', 1.125],
      range: ['1.125', 'Number', 1.125],
      color: ['#ff0000', 'String', '#ff0000'],
      date: ['2026-03-04', 'Date', 'Mar 04 2026 00:00'],
      'datetime-local': ['2026-03-04T09:30', 'Date', 'Mar 04 2026 09:30'],
      month: ['2026-03', 'Date', 'Mar 01 2026 00:00'],
      week: ['2026-W10', 'Date', 'Mar 02 2026 00:00'],
      time: ['09:30', 'String', '09:30'],
      checkbox: ['accepted', 'Boolean', true],
      radio: ['1.125', 'Number', 1.125],
      file: ['', '[String]', []],
      ...Object.fromEntries(
        ['submit', 'image', 'reset', 'button'].map((type) => [type, ['a', '[String]', []]]),
      ),
    };
    const inputs = Object.entries(INPUTS);
    await openForm(
      inputs
        .map(
          ([type, [value]]) =>
            `<input type="${type}" name="${type}" step="any" value="${value}" checked>`,
        )
        .join(''),
    );
    const type = `{ ${inputs.map(([name, [, type]]) => `'${name}': ${type}`)} }`;
    assert.deepEqual(await browser.evaluate(bindForm, type, null, 'de'), {
      value: Object.fromEntries(inputs.map(([name, [, , value]]) => [name, value])),
      errors: [],
    });
  });

  it('keep a stored value while a number or a date is half typed', async () => {
    await openForm('<input type="number" name="qty"><input type="date" name="day">');
    for (const [name, keys] of [
      ['qty', '1e'],
      ['day', '03'],
    ]) {
      await focus(name);
      await browser.type(keys);
    }
    const old = { qty: 3, day: 'stored' };
    assert.deepEqual(await browser.evaluate(bindForm, `{ 'qty?': Number, 'day?': Date }`, old), {
      value: old,
      errors: ['qty type', 'day type'],
    });
  });

  it('read what is typed, and what is pasted', async () => {
    await openForm(`
      <input type="password" name="secret"><textarea name="note"></textarea><input name="total">
      <textarea name="title"> Notes </textarea><input name="clip" value="&lrm;–1&nbsp;500,25">`);
    for (const name of ['secret', 'note']) {
      await focus(name);
      await browser.type('  a ');
    }
    await focus('clip');
    for (const key of ['a', 'c']) await browser.press('Control', key);
    await focus('total');
    await browser.press('Control', 'v');
    const type = '{ secret: String, note: String, total: Number, title: text({ trim: true }) }';
    assert.deepEqual(await browser.evaluate(bindForm, type, null), {
      value: { secret: '  a ', note: '  a ', total: -1500.25, title: 'Notes' },
      errors: [],
    });
  });

  it('read a password as typed while the page shows it as text', async () => {
    await openForm(`
      <input name="password" value=" a "><input name="key" autocomplete="new-password" value=" b ">
      <input name="user" autocomplete="username" value=" c ">`);
    const type = '{ password: String, key: String, user: String }';
    assert.deepEqual(await browser.evaluate(bindForm, type, null), {
      value: { password: ' a ', key: ' b ', user: 'c' },
      errors: [],
    });
  });

  it('find the old item of a disabled password by its spaces too', async () => {
    await openForm(
      '<input type="password" name="keys[]" value=" b " disabled><input name="keys[]" value="c">',
    );
    const old = { keys: [' a ', ' b ', 'c'] };
    assert.deepEqual(await browser.evaluate(bindForm, '{ keys: [String] }', old), {
      value: { keys: [' b ', 'c'] },
      errors: [],
    });
  });

  it("read the words of each locale from this engine's Intl", async () => {
    const failures = await browser.evaluate(async () => {
      const { handler, param } = await import('/dist/handlers/index.js');
      const date = new Date(2026, 8, 4, 14, 30);
      return 'en-US en-GB en-IN de de-CH fr es pt-BR ru ar-EG ja ko'.split(' ').flatMap((locale) =>
        [
          [Number, -1234567.5, (-1234567.5).toLocaleString(locale)],
          [Date, date, date.toLocaleString(locale)],
          [Date, date, date.toLocaleString(locale, { dateStyle: 'full', timeStyle: 'short' })],
        ]
          .filter(
            ([type, value, x]) =>
              +handler([param('x', type)], (read) => read, { request: { x }, locale })() !== +value,
          )
          .map(([, , text]) => text),
      );
    });
    assert.deepEqual(failures, []);
  });

  it('keep rows whole around unticked, disabled and doubled controls', async () => {
    const row = (name, done, id) => `
      <input name="it[rows][][id]" value="7" ${id}>
      <input type="checkbox" name="it[rows][][done]" ${done}>
      <input type="hidden" name="it[rows][][seen]" value="0">
      <input type="checkbox" name="it[rows][][seen]" value="1" ${done}>
      <input name="it[rows][][name]" value="${name}">`;
    await openForm(`<fieldset disabled>${row('template', '', '')}</fieldset>${row('a', '', 'disabled')}${row('b', 'checked', '')}
      <input type="hidden" name="it[tags][]"><input type="checkbox" name="it[tags][]" value="x" checked>`);
    const type = `{ rows: [{ 'id?': Number, done: Boolean, seen: Boolean, name: String }], tags: [String] }`;
    const rows = [
      { done: false, seen: false, name: 'a' },
      { id: 7, done: true, seen: true, name: 'b' },
    ];
    assert.deepEqual(await browser.evaluate(bindForm, type, null), {
      value: { rows, tags: ['x'] },
      errors: [],
    });
  });

  it('read chosen files, and the values that a script adds', async () => {
    await openForm('<input type="file" name="photos" multiple><input type="file" name="cover">');
    await browser.evaluate(() => {
      const transfer = new DataTransfer();
      for (const content of ['a', 'bc']) transfer.items.add(new File([content], 'same.txt'));
      document.forms[0].photos.files = transfer.files;
      document.forms[0].onformdata = ({ formData }) => formData.append('extra', '5');
    });
    const type = `{ photos: [File], 'cover?': File, extra: Number }`;
    assert.deepEqual(await browser.evaluate(bindForm, type, null), {
      value: { photos: ['1 bytes', '2 bytes'], extra: 5 },
      errors: [],
    });
  });

  it("default to the page's query as it is at each call", async () => {
    const pages = await browser.evaluate(async () => {
      const { handler, param } = await import('/dist/handlers/index.js');
      const read = handler([param('page', Number, { default: 1 })], (page) => page);
      const first = read();
      history.replaceState(null, '', '?page=2');
      return [first, read()];
    });
    assert.deepEqual(pages, [1, 2]);
  });
});
