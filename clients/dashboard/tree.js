/** A spanning tree, drawn left to right from its centre, where it is shallowest. */
import { facts, html, svg } from './dom.js';
import { number } from './format.js';

/**
 * @typedef {{vertex: number, parent?: Place, cost: number, depth: number, leaves: number, top:
 *   number}} Place
 */

const [COLUMN, ROW, RADIUS] = [80, 48, 15];

/**
 * The vertices in breadth-first order.
 * @param {number[][][]} neighbours [vertex, cost] by vertex
 * @param {number} root
 */
function hang(neighbours, root) {
  /** @type {Place[]} */
  const places = [{ vertex: root, cost: 0, depth: 0, leaves: 0, top: 0 }];
  for (const parent of places) {
    for (const [vertex, cost] of neighbours[parent.vertex]) {
      if (vertex !== parent.parent?.vertex)
        places.push({ vertex, parent, cost, depth: parent.depth + 1, leaves: 0, top: 0 });
    }
  }
  return places;
}

/**
 * The middle of a longest path, which two searches find.
 * @param {number[][][]} neighbours
 */
function centre(neighbours) {
  const farthest = (/** @type {number} */ from) => hang(neighbours, from)[neighbours.length - 1];
  let place = farthest(farthest(0).vertex);
  const half = Math.ceil(place.depth / 2);
  while (place.parent && place.depth > half) place = place.parent;
  return place.vertex;
}

/**
 * Gives each subtree a row for each of its leaves.
 * @param {Place[]} places
 */
function spread(places) {
  for (const place of [...places].reverse()) {
    place.leaves ||= 1;
    if (!place.parent) break;
    place.top = place.parent.leaves;
    place.parent.leaves += place.leaves;
  }
  for (const place of places) place.top += place.parent?.top ?? 0;
}

/** @param {Place} place */
const position = (place) => ({
  x: COLUMN * place.depth + 2 * RADIUS,
  y: ROW * (place.top + place.leaves / 2),
});

/** @param {Place} place @param {Place} parent */
function edge(place, parent) {
  const [from, to] = [position(parent), position(place)];
  const middle = (from.x + to.x) / 2;
  return svg(
    'g',
    {},
    svg('path', {
      d: `M${from.x} ${from.y}C${middle} ${from.y} ${from.x} ${to.y} ${to.x} ${to.y}`,
    }),
    svg('text', { class: 'cost', x: to.x - RADIUS - 18, y: to.y - 11 }, number(place.cost)),
  );
}

/** @param {Place} place */
function vertexMark(place) {
  const { x, y } = position(place);
  return svg(
    'g',
    {},
    svg('circle', { cx: x, cy: y, r: RADIUS }),
    svg('text', { x, y }, String(place.vertex)),
  );
}

/**
 * @param {{vertices: number, edges: number[][], pairs?: number[][]}} problem
 * @param {{edges: number[]}} solution
 */
export function treePicture({ vertices, edges, pairs = [] }, solution) {
  if (vertices === 0) return html('p', { class: 'empty' }, 'The graph is empty.');
  /** @type {number[][][]} */
  const neighbours = Array.from({ length: vertices }, () => []);
  for (const [one, other, cost] of solution.edges.map((index) => edges[index])) {
    neighbours[one].push([other, cost]);
    neighbours[other].push([one, cost]);
  }
  const places = hang(neighbours, centre(neighbours));
  spread(places);
  const [width, height] = [
    COLUMN * places[vertices - 1].depth + 4 * RADIUS,
    ROW * places[0].leaves,
  ];
  const chosen = new Set(solution.edges);
  const pairCost = pairs.reduce(
    (total, [one, other, cost]) => total + (chosen.has(one) && chosen.has(other) ? cost : 0),
    0,
  );
  return html(
    'div',
    {},
    facts('summary', [
      ['Vertices', number(vertices)],
      ['Cost of edges', number(places.reduce((total, place) => total + place.cost, 0))],
      ['Cost of pairs', number(pairCost)],
    ]),
    html(
      'div',
      { class: 'tree', tabindex: 0 },
      svg(
        'svg',
        {
          width,
          height,
          viewBox: `0 0 ${width} ${height}`,
          role: 'img',
          'aria-label': 'The tree, with the cost of each edge',
        },
        ...places.map((place) => place.parent && edge(place, place.parent)),
        ...places.map(vertexMark),
      ),
    ),
  );
}
