/** The access token, which is kept for this tab alone. */
import { ask, field, html } from './dom.js';

const KEY = 'cleave-token';
const forget = /** @type {HTMLElement} */ (document.getElementById('forget-token'));

/** @type {Promise<boolean> | null} */
let question = null;

export const token = () => sessionStorage.getItem(KEY);

async function prompt() {
  const input = html('input', { type: 'password', required: true, pattern: '\\s*[!-~]+\\s*' });
  const reason = token() ? 'The daemon refused that token.' : 'This daemon needs an access token.';
  const given = await ask('Sign in', 'Sign in', html('p', {}, reason), field('Token', input));
  question = null;
  if (given) sessionStorage.setItem(KEY, input.value.trim());
  forget.hidden = !token();
  return given;
}

/** Resolves to whether a token was given. Requests that are refused together share one question. */
export function askForToken() {
  question ??= prompt();
  return question;
}

forget.hidden = !token();
forget.addEventListener('click', () => {
  sessionStorage.removeItem(KEY);
  location.reload();
});
