/** Shows the view that the address names: #/?FILTERS, #/new or #/jobs/ID. */
import { fill, html } from './dom.js';
import { jobView } from './job.js';
import { newJobView } from './new_job.js';
import { queueView } from './queue.js';

const main = /** @type {HTMLElement} */ (document.querySelector('main'));
let visit = new AbortController();

/** @returns {import('./types.js').View} */
function currentView() {
  const id = /^#\/jobs\/([\w-]+)$/.exec(location.hash)?.[1];
  if (id) return (root, signal) => jobView(id, root, signal);
  return location.hash === '#/new' ? newJobView : queueView;
}

function show() {
  visit.abort();
  document.querySelectorAll('dialog').forEach((dialog) => dialog.close());
  visit = new AbortController();
  // Each visit has a root of its own, so a late reply cannot draw on the next page.
  const root = html('div', { class: 'view' });
  fill(main, root);
  currentView()(root, visit.signal);
}

addEventListener('hashchange', () => {
  show();
  main.focus();
  scrollTo(0, 0);
});
show();
