/** Solutions that are shown by what each part adds: chosen items, and ratios. */
import { batched, facts, html, sized } from './dom.js';
import { number, percent } from './format.js';

/** @typedef {{name: string, note: string, value: number}} Share */

/**
 * One bar for each value, from a common zero.
 * @param {string} heading
 * @param {Share[]} shares
 */
function shareChart(heading, shares) {
  const low = shares.reduce((least, { value }) => Math.min(least, value), 0);
  const span = shares.reduce((most, { value }) => Math.max(most, value), 0) - low || 1;
  return html(
    'div',
    {},
    html('h3', {}, heading),
    batched(shares, ({ name, note, value }) =>
      html(
        'div',
        { class: 'share' },
        html('div', {}, html('b', {}, name), html('p', { class: 'muted' }, note)),
        html(
          'div',
          { class: 'track' },
          sized(html('div'), (Math.min(value, 0) - low) / span),
          sized(html('div', { class: value < 0 ? 'loss' : 'gain' }), Math.abs(value) / span),
        ),
        html('span', { class: 'numeric' }, number(value)),
      ),
    ),
  );
}

/**
 * @param {{capacity: number, items: {id?: string, weight: number, profit: number}[], pairs?:
 *   number[][]}} problem
 * @param {{items: number[], weight: number}} solution
 */
export function knapsackPicture({ capacity, items, pairs }, solution) {
  const chosen = new Set(solution.items);
  const fromPairs = (pairs ?? []).reduce(
    (total, [one, other, profit]) => total + (chosen.has(one) && chosen.has(other) ? profit : 0),
    0,
  );
  const shares = solution.items
    .map((index) => ({
      name: items[index].id ?? `Item ${index}`,
      note: `Weight ${number(items[index].weight)}`,
      value: items[index].profit,
    }))
    .sort((a, b) => b.value - a.value);
  if (fromPairs) shares.unshift({ name: 'Pairs', note: 'Of chosen items', value: fromPairs });
  const used = capacity ? solution.weight / capacity : 0;
  return html(
    'div',
    {},
    facts('summary', [
      ['Chosen', `${number(chosen.size)} of ${number(items.length)}`],
      ['Weight', `${number(solution.weight)} of ${number(capacity)}`],
      ['Capacity used', percent(used)],
    ]),
    html(
      'div',
      { class: 'bar slim', 'aria-hidden': 'true' },
      sized(html('div', { class: 'piece hue-0' }), used),
    ),
    shareChart('Profit of the chosen items', shares),
  );
}

/**
 * @param {{ratios: {weight?: number}[]}} problem
 * @param {{values: number[], ratios: number[], ids?: (string | null)[]}} solution
 */
export function ratiosPicture(problem, { values, ratios, ids }) {
  const weights = problem.ratios.map(({ weight }) => weight ?? 1);
  const total =
    ratios.reduce((sum, ratio, index) => sum + Math.abs(weights[index] * ratio), 0) || 1;
  return html(
    'div',
    {},
    shareChart(
      'What each ratio adds',
      ratios.map((ratio, index) => {
        const value = weights[index] * ratio;
        const note = `${number(weights[index])} × ${number(ratio)} · ${percent(Math.abs(value) / total)}`;
        return { name: `Ratio ${index}`, note, value };
      }),
    ),
    shareChart(
      'Variables',
      values.map((value, index) => ({
        name: ids?.[index] ?? `Variable ${index}`,
        note: '',
        value,
      })),
    ),
  );
}
