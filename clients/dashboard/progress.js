/** The chart of incumbent and bound over time. */
import { html } from './dom.js';
import { duration, number } from './format.js';

/** @typedef {import('./types.js').Point} Point */

/** @param {string} name */
const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`);

/** @param {Point[]} points @param {'objective' | 'bound'} key */
function series(points, key) {
  return points.flatMap((point) => {
    const y = point[key];
    return y === null ? [] : [{ x: point.seconds, y }];
  });
}

/** A value holds until the next point, so lines are steps. @param {Point[]} points */
function datasets(points) {
  const line = { stepped: true, borderWidth: 2, pointRadius: points.length > 30 ? 0 : 3, clip: 6 };
  return [
    { ...line, label: 'Incumbent', data: series(points, 'objective'), borderColor: colour('accent'),
      backgroundColor: colour('accent'), fill: { target: 1, above: colour('gap'), below: colour('gap') } },
    { ...line, label: 'Bound', data: series(points, 'bound'), borderColor: colour('bound'),
      backgroundColor: colour('bound'), borderDash: [6, 4] },
  ];
}

/** @returns {import('chart.js').ChartOptions<'line'>} */
function options() {
  const grid = { color: colour('line'), borderColor: colour('line') };
  const ticks = { color: colour('muted'), maxTicksLimit: 6, maxRotation: 0 };
  return {
    animation: false,
    maintainAspectRatio: false,
    interaction: { mode: 'nearest', axis: 'x', intersect: false },
    scales: {
      x: { type: 'linear', min: 0, grid, ticks: { ...ticks, callback: (value) => (value ? duration(Number(value)) : '0') } },
      y: { grace: '8%', grid, ticks },
    },
    plugins: {
      legend: { align: 'end', labels: { color: colour('muted'), boxWidth: 18, boxHeight: 2 } },
      tooltip: {
        callbacks: {
          title: ([item]) => duration(item.parsed.x),
          label: (item) => `${item.dataset.label}: ${number(item.parsed.y)}`,
        },
      },
    },
  };
}

/** @param {AbortSignal} signal frees the chart */
export function progressChart(signal) {
  const canvas = html('canvas', { role: 'img', 'aria-label': 'Incumbent and bound over time' });
  const element = html('div', { class: 'chart' }, canvas);
  const chart = new Chart(canvas, { type: 'line', data: { datasets: datasets([]) }, options: options() });
  /** @type {Point[]} */
  const points = [];

  function redraw() {
    if (signal.aborted) return;
    chart.data.datasets = datasets(points);
    chart.options = options();
    chart.update();
  }

  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', redraw, { signal });
  signal.addEventListener('abort', () => chart.destroy());
  return {
    element,
    lastSeq: () => points.at(-1)?.seq ?? 0,
    /** @param {Point[]} later */
    extend(later) {
      later.forEach((point) => points.push(point));
      redraw();
    },
  };
}
