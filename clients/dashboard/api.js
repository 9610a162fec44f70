/** Calls to the daemon. All go through fetch, since links and EventSource cannot carry a token. */
import { button, fill, html, setText } from './dom.js';
import { askForToken, token } from './token.js';

const POLL_MS = 750;
const PATIENCE_MS = 10_000;
const AWAY_STATUSES = [0, 502, 503, 504];

/** A refusal by the daemon, or with status 0, no answer at all. */
export class ApiError extends Error {
  /** @param {import('./types.js').Fault} fault */
  constructor(fault) {
    super(fault.detail);
    this.fault = fault;
  }
}

/** @param {boolean} away */
function showAway(away) {
  const banner = /** @type {HTMLElement} */ (document.getElementById('away'));
  setText(banner, away ? 'The daemon is away. This page will catch up when it is back.' : '');
}

/** @param {string} path @param {RequestInit} init @param {string | null} bearer */
async function send(path, init, bearer) {
  const headers = new Headers(init.headers);
  if (bearer) headers.set('Authorization', `Bearer ${bearer}`);
  // A daemon that hangs is as much away as one that is down, but an upload may take its time.
  const patience = new AbortController();
  const timer = init.body ? undefined : setTimeout(() => patience.abort(), PATIENCE_MS);
  try {
    const reply = await fetch(path, {
      ...init,
      headers,
      cache: 'no-store',
      signal: patience.signal,
    });
    showAway(AWAY_STATUSES.includes(reply.status));
    return reply;
  } catch {
    showAway(true);
    throw new ApiError({ status: 0, detail: 'The daemon did not answer. Try again in a moment.' });
  } finally {
    clearTimeout(timer);
  }
}

/**
 * Resolves to a reply of 2xx or 304, after asking for a token if need be.
 * @param {string} path
 * @param {RequestInit} [init]
 * @returns {Promise<Response>}
 */
export async function call(path, init = {}) {
  const bearer = token();
  const reply = await send(path, init, bearer);
  if (reply.ok || reply.status === 304) return reply;
  if (reply.status === 401 && (token() !== bearer || (await askForToken())))
    return call(path, init);
  const fault = await reply.json().catch(() => ({}));
  throw new ApiError({
    detail: `The daemon answered ${reply.status}.`,
    ...fault,
    status: reply.status,
  });
}

/** @param {string} path */
export const read = async (path) => (await call(path)).json();

/** @returns {Promise<import('./types.js').ProblemType[]>} */
export const problemTypes = async () => (await read('v1/problems')).problems;

/** With the same key, a submission whose reply was lost can be repeated without a second job. */
export const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join('-');

/**
 * Submits a job and opens its page, which for a quick job then shows the result at once.
 * @param {BodyInit} body
 * @param {string} key
 * @param {URLSearchParams} query
 */
export async function submit(body, key, query) {
  const reply = await call(`v1/jobs?wait=0.3&${query}`, {
    method: 'POST',
    body,
    headers: { 'Idempotency-Key': key },
  });
  location.hash = `#/jobs/${reply.headers.get('Location')?.split('/').pop()}`;
}

/** @param {string} path @param {string} name */
export async function download(path, name) {
  const href = URL.createObjectURL(await (await call(path)).blob());
  html('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * Runs `refresh` until `signal` aborts, resting while the tab is hidden. It outlasts a daemon that
 * is away. Any other error is put in `notice`, and waits for the user.
 * @param {() => Promise<void>} refresh
 * @param {HTMLElement} notice
 * @param {AbortSignal} signal
 */
export async function poll(refresh, notice, signal) {
  for (let first = true; !signal.aborted; first = false) {
    try {
      if (first || !document.hidden) await refresh();
    } catch (error) {
      // A TypeError is how fetch reports a reply that broke off.
      const away =
        error instanceof ApiError
          ? AWAY_STATUSES.includes(error.fault.status)
          : error instanceof TypeError;
      if (!away) {
        await new Promise((resolve) =>
          fill(
            notice,
            messageOf(error),
            button('Try again', () => resolve(null)),
          ),
        );
        fill(notice);
      }
    }
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}
