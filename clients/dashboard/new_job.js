/**
 * The form for a new job. The daemon does all the reading and checking; this shows where it
 * objects.
 */
import { ApiError, call, messageOf, newKey, poll, problemTypes, submit } from './api.js';
import { button, card, field, fill, html, option } from './dom.js';
import { counted, words } from './format.js';
import { parameterOf, settingsEditor } from './settings.js';
import { lineOfPointer, sourceEditor } from './source.js';

/** @typedef {import('./types.js').Fault} Fault */

/**
 * JSON with each innermost list or object on one line.
 * @param {unknown} value
 * @returns {string}
 */
function layOut(value, indent = '') {
  const nests = (/** @type {unknown} */ inner) => typeof inner === 'object' && inner !== null;
  if (!nests(value) || !Object.values(value).some(nests))
    return JSON.stringify(value, null, 1).replace(/\n */g, ' ');
  const isList = Array.isArray(value);
  const lines = Object.entries(value).map(
    ([key, inner]) =>
      `${indent}  ${isList ? '' : `${JSON.stringify(key)}: `}${layOut(inner, `${indent}  `)}`,
  );
  return `${isList ? '[' : '{'}\n${lines.join(',\n')}\n${indent}${isList ? ']' : '}'}`;
}

/**
 * The field that a refusal names as its query parameter.
 * @param {HTMLInputElement[]} controls
 * @param {string} detail
 */
function blamedControl(controls, detail) {
  const name = /query parameter (\w+)/.exec(detail)?.[1];
  const named = controls.filter((control) => control.name === name);
  return named.find((control) => detail.includes(`${name}=${parameterOf(control)}: `)) ?? named[0];
}

/**
 * Puts a refusal next to the field or the line to blame, and moves the focus there.
 * @param {Fault} fault
 * @param {HTMLElement} message
 * @param {ReturnType<typeof sourceEditor>} source
 * @param {ReturnType<typeof settingsEditor>} settings
 */
function showFault({ detail, line, pointer }, message, source, settings) {
  const control = line ? undefined : blamedControl(settings.controls(), detail);
  const place =
    line ??
    (pointer && source.isJson() && source.area.value
      ? lineOfPointer(source.area.value, pointer)
      : 0);
  fill(message, html('p', {}, detail));
  if (!control && !place) return;
  const blamed = control ?? source.area;
  blamed.closest('details')?.setAttribute('open', '');
  (blamed.closest('.stock') ?? blamed.closest('.field'))?.after(message);
  blamed.setAttribute('aria-invalid', 'true');
  blamed.setAttribute('aria-describedby', message.id);
  blamed.focus();
  const text = control ? '' : source.select(place).trim();
  if (text) message.append(html('code', {}, `Line ${place}: ${text.slice(0, 200)}`));
}

/**
 * @param {{problem: {type: string, items?: unknown[]}, warnings?: string[]}} request as the daemon
 *   understood it
 */
function describeReading({ problem, warnings = [] }) {
  const items = problem.items ? `, with ${counted(problem.items.length, 'row')} of items` : '';
  return [`Ready to solve: ${words(problem.type).toLowerCase()}${items}.`, ...warnings].map(
    (text) => html('p', {}, text),
  );
}

/** @param {(file: File | undefined) => unknown} load @param {AbortSignal} signal */
function acceptDrops(load, signal) {
  for (const name of /** @type {const} */ (['dragover', 'drop'])) {
    addEventListener(
      name,
      (event) => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        if (name === 'drop') load(event.dataTransfer.files[0]);
      },
      { signal },
    );
  }
}

/**
 * @param {(text: string) => void} use
 * @param {(names: string[]) => void} loaded
 * @param {HTMLElement} notice
 * @param {AbortSignal} signal
 */
function examplePicker(use, loaded, notice, signal) {
  const picker = html('select', {}, option('', 'Choose…'));
  picker.addEventListener('change', () => picker.value && use(picker.value));
  poll(
    async () => {
      if (picker.length > 1) {
        await call('healthz');
        return;
      }
      const types = await problemTypes();
      picker.append(...types.map(({ type, example }) => option(layOut(example), words(type))));
      loaded(types.map(({ type }) => type));
    },
    notice,
    signal,
  );
  return field('Start from an example', picker);
}

/** @type {import('./types.js').View} */
export function newJobView(root, signal) {
  const settings = settingsEditor();
  const source = sourceEditor(() => {
    settings.setJson(source.isJson());
    key = newKey();
  });
  const notice = html('div', { class: 'notice error', role: 'alert' });
  const message = html('div', { id: 'fault', class: 'notice error whole', role: 'alert' });
  const reading = html('div', { class: 'notice good', role: 'status' });
  const form = html(
    'form',
    { class: 'split even' },
    card('Problem', source.element),
    card(
      'Settings',
      html(
        'div',
        { class: 'view' },
        settings.element,
        reading,
        html(
          'div',
          { class: 'actions' },
          html('button', { class: 'primary' }, 'Solve'),
          button('Check only', () => attempt(check)),
        ),
      ),
    ),
  );
  let key = newKey();

  async function check() {
    const reply = await call(
      `v1/jobs?${new URLSearchParams([...settings.query(), ['dry_run', 'true']])}`,
      { method: 'POST', body: source.body() },
    );
    fill(reading, ...describeReading(await reply.json()));
  }

  /** @param {() => Promise<void>} action */
  async function attempt(action) {
    fill(reading).before(fill(message));
    form
      .querySelectorAll('[aria-invalid]')
      .forEach((control) => control.removeAttribute('aria-invalid'));
    try {
      if (!source.body())
        throw new ApiError({
          status: 0,
          line: 1,
          detail: 'Paste a list, choose a file or pick an example first.',
        });
      await action();
    } catch (error) {
      showFault(
        error instanceof ApiError ? error.fault : { status: 0, detail: messageOf(error) },
        message,
        source,
        settings,
      );
    }
  }

  form.addEventListener('input', () => {
    key = newKey();
  });
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    attempt(() => submit(source.body(), key, settings.query()));
  });
  acceptDrops(source.load, signal);
  source.replace('');
  document.title = 'New job · Cleave';
  fill(
    root,
    html(
      'div',
      { class: 'heading' },
      html('h1', {}, 'New job'),
      examplePicker(source.replace, settings.addTypes, notice, signal),
    ),
    notice,
    form,
  );
}
