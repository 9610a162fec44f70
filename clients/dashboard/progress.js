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

/**
 * A value holds until the next point, so lines are steps.
 * @param {Point[]} points
 */
function datasets(points) {
  const line = { stepped: true, borderWidth: 2, pointRadius: points.length > 30 ? 0 : 3, clip: 6 };
  return [
    {
      ...line,
      label: 'Incumbent',
      data: series(points, 'objective'),
      borderColor: colour('accent'),
      backgroundColor: colour('accent'),
      fill: { target: 1, above: colour('gap'), below: colour('gap') },
    },
    {
      ...line,
      label: 'Bound',
      data: series(points, 'bound'),
      borderColor: colour('bound'),
      backgroundColor: colour('bound'),
      borderDash: [6, 4],
    },
  ];
}

/**
 * The first solutions and bounds can be so far apart that the rest would look like one line. Then
 * the axis fits what comes after the first twentieth of the time.
 * @param {Point[]} points
 */
function valueRange(points) {
  /** @param {Point[]} some */
  const range = (some) => {
    const values = [...series(some, 'objective'), ...series(some, 'bound')].map(({ y }) => y);
    return [Math.min(...values), Math.max(...values)];
  };
  const settled = points.findIndex((point) => 20 * point.seconds >= (points.at(-1)?.seconds ?? 0));
  const [least, most] = range(points);
  const [low, high] = range(points.slice(Math.max(0, settled - 1)));
  const span = high - low;
  if (!(span > 0 && 5 * span < most - least)) return { grace: '8%' };
  return { min: low - span / 2, max: high + span / 2 };
}

/** @param {Point[]} points @returns {import('chart.js').ChartOptions<'line'>} */
function options(points) {
  const grid = { color: colour('line'), borderColor: colour('line') };
  const ticks = { color: colour('muted'), maxTicksLimit: 6, maxRotation: 0, includeBounds: false };
  return {
    animation: false,
    maintainAspectRatio: false,
    interaction: { mode: 'nearest', axis: 'x', intersect: false },
    scales: {
      x: {
        type: 'linear',
        min: 0,
        max: points.at(-1)?.seconds,
        grid,
        ticks: { ...ticks, callback: (value) => (value ? duration(Number(value)) : '0') },
      },
      y: { ...valueRange(points), grid, ticks },
    },
    plugins: {
      legend: { align: 'end', labels: { color: colour('muted'), boxWidth: 18, boxHeight: 0 } },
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
  const chart = new Chart(canvas, {
    type: 'line',
    data: { datasets: datasets([]) },
    options: options([]),
  });
  /** @type {Point[]} */
  const points = [];

  function redraw() {
    if (signal.aborted) return;
    chart.data.datasets = datasets(points);
    chart.options = options(points);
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
