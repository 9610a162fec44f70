/** The list of jobs. Only one page is ever fetched, so its cost does not grow with the queue. */
import { poll, problemTypes, read } from './api.js';
import { button, field, fill, html, option, setText } from './dom.js';
import { badge, duration, moment, number, percent, titleOf, words } from './format.js';

/** @typedef {import('./types.js').Job} Job */

const PAGE_SIZE = 50;
const STATES = ['queued', 'running', 'finished', 'cancelled', 'failed'];

/** @type {{heading: string, kind: string, show: (job: Job) => Node | string}[]} */
const COLUMNS = [
  { heading: 'Status', kind: '', show: badge },
  { heading: 'Type', kind: 'wide muted', show: (job) => words(job.type) },
  { heading: 'Objective', kind: 'numeric', show: (job) => number(job.objective) },
  { heading: 'Bound', kind: 'numeric wide', show: (job) => number(job.bound) },
  { heading: 'Gap', kind: 'numeric wide', show: (job) => percent(job.gap) },
  { heading: 'Time', kind: 'numeric wide', show: (job) => duration(job.stats?.seconds) },
  { heading: 'Submitted', kind: 'numeric wide muted', show: (job) => moment(job.created_at) },
];

/**
 * The daemon's cursors lead only to older jobs; this is the way back.
 * @type {Map<string, string>}
 */
const newerCursors = new Map();

/** @param {Job} job */
function newRow(job) {
  const link = html('a', { href: `#/jobs/${job.id}` }, titleOf(job));
  return html(
    'tr',
    { id: job.id },
    html('th', { scope: 'row' }, link),
    ...COLUMNS.map(({ kind }) => html('td', { class: kind })),
  );
}

/**
 * Rows stay in place, so that a refresh does not take the focus.
 * @param {HTMLTableSectionElement} body
 * @param {Job[]} jobs
 */
function showJobs(body, jobs) {
  const ids = new Set(jobs.map((job) => job.id));
  [...body.rows].filter((row) => !ids.has(row.id)).forEach((row) => row.remove());
  jobs.forEach((job, index) => {
    if (body.rows[index]?.id !== job.id) body.insertBefore(newRow(job), body.rows[index] ?? null);
    COLUMNS.forEach(({ show }, column) => {
      const cell = body.rows[index].cells[column + 1];
      const content = html('span', {}, show(job));
      if (cell.textContent !== content.textContent) fill(cell, content);
    });
  });
}

/** @param {HTMLTableSectionElement} body */
function table(body) {
  const headings = COLUMNS.map(({ heading, kind }) =>
    html('th', { class: kind, scope: 'col' }, heading),
  );
  return html(
    'table',
    {},
    html('thead', {}, html('tr', {}, html('th', { scope: 'col' }, 'Job'), ...headings)),
    body,
  );
}

/** @type {import('./types.js').View} */
export function queueView(root, signal) {
  const query = new URLSearchParams(location.hash.split('?')[1]);
  const state = html(
    'select',
    {},
    option('', 'All states'),
    ...STATES.map((name) => option(name, words(name))),
  );
  const type = html('select', {}, option('', 'All types'));
  const body = html('tbody');
  const empty = html('p', { class: 'empty', hidden: true });
  const notice = html('div', { class: 'notice error', role: 'alert' });
  const cursor = () => query.get('cursor') ?? '';
  const newer = button('Newer', () => go({ cursor: newerCursors.get(cursor()) ?? '' }), {
    disabled: true,
  });
  const older = button('Older', () => go({ cursor: older.value }), { disabled: true });

  async function refresh() {
    const asked = `${query}`;
    /** @type {{jobs: Job[], next: string | null}} */
    const page = await read(`v1/jobs?limit=${PAGE_SIZE}${asked && '&'}${asked}`);
    if (asked !== `${query}`) return;
    showJobs(body, page.jobs);
    empty.hidden = page.jobs.length > 0;
    setText(
      empty,
      asked
        ? 'No jobs match.'
        : 'No jobs yet. Choose “New job” to paste a cut list or try an example.',
    );
    if (page.next) newerCursors.set(page.next, cursor());
    older.value = page.next ?? '';
    older.disabled = !page.next;
    newer.disabled = !cursor();
  }

  /** @param {Record<string, string>} changes */
  function go(changes) {
    for (const [name, value] of Object.entries(changes)) {
      if (value) query.set(name, value);
      else query.delete(name);
    }
    history.replaceState(null, '', `#/?${query}`);
    // The next poll meets the same error, and reports it.
    refresh().then(
      () => scrollTo(0, 0),
      () => {},
    );
  }

  document.title = 'Jobs · Cleave';
  state.value = query.get('state') ?? '';
  state.addEventListener('change', () => go({ state: state.value, cursor: '' }));
  type.addEventListener('change', () => go({ type: type.value, cursor: '' }));
  fill(
    root,
    html(
      'div',
      { class: 'heading' },
      html('h1', {}, 'Jobs'),
      html('div', { class: 'fields' }, field('State', state), field('Type', type)),
    ),
    notice,
    html('div', { class: 'card flush' }, table(body), empty),
    html('nav', { class: 'actions', 'aria-label': 'Pages' }, newer, older),
  );
  poll(
    async () => {
      await refresh();
      if (type.length > 1) return;
      type.append(...(await problemTypes()).map((entry) => option(entry.type, words(entry.type))));
      type.value = query.get('type') ?? '';
    },
    notice,
    signal,
  );
}
