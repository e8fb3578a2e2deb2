import { bindingResult, handler, model, provided } from '../dist/handlers/index.js';
import { onCancel } from './cancels.js';

const TIMER = { label: String, delay: Number, background: String, repeat: Boolean };

/** Any Standard Schema will do. This page has no dependencies, so it writes its own. */
const rules = {
  '~standard': {
    version: 1,
    vendor: 'frame-timers demo',
    validate(timer) {
      const issues = [];
      if (!timer.label) issues.push({ path: ['label'], message: 'Give it a name' });
      if (timer.delay < 0) issues.push({ path: ['delay'], message: 'Cannot be negative' });
      return issues.length ? { issues } : { value: timer };
    },
  },
};

function showErrors(form, errors) {
  for (const input of form.querySelectorAll('[aria-describedby]')) {
    const error = errors.find(({ path }) => path === input.name);
    input.setAttribute('aria-invalid', Boolean(error));
    document.getElementById(input.getAttribute('aria-describedby')).textContent = error?.message;
  }
  form.querySelector('[aria-invalid="true"]')?.focus();
}

export function offerAddTimer(form) {
  const status = form.querySelector('output');
  const labels = new Map();
  const parameters = [provided(Event), model('timer', TIMER, { validate: rules }), bindingResult()];

  function addTimer(event, timer, { errors }) {
    event.preventDefault();
    showErrors(form, errors);
    status.textContent = errors.length ? '' : `“${timer.label}” is set. Find it in the table.`;
    if (errors.length) return;
    let count = 0;
    const report = () => (status.textContent = `“${timer.label}” has fired (${++count}).`);
    labels.set(FrameTimers.getRuntime().schedule(report, timer), timer.label);
  }

  onCancel(({ handle }, cancelled) => {
    if (!labels.has(handle)) return;
    const own = cancelled.filter((timer) => labels.has(timer.handle));
    const names = own.map((timer) => `“${labels.get(timer.handle)}”`);
    status.textContent = `You cancelled ${new Intl.ListFormat('en').format(names)}.`;
  });

  form.addEventListener('submit', handler(parameters, addTimer, { request: form }));
}
