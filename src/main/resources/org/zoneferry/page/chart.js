// The chart of recent rates.
import { h } from './dom.js';
import { number, span } from './format.js';

const SHORTEST_MILLIS = 60_000;

/** Rates a second. The interval still going on joins the one before, since alone it would jump about. */
export function ratesOf(recent) {
  const joined = recent.slice(-2).reduce((a, b) =>
    ({ millis: a.millis + b.millis, requests: a.requests + b.requests, errors: a.errors + b.errors }));
  return [...recent.slice(0, -2), joined].map(({ millis, requests, errors }) => {
    const seconds = Math.max(millis / 1000, 1);
    return { millis, requests: requests / seconds, errors: errors / seconds };
  });
}

export function rateChart(rates) {
  const known = rates.reduce((sum, rate) => sum + rate.millis, 0);
  const width = Math.max(known, SHORTEST_MILLIS);
  const peak = Math.max(...rates.map((rate) => rate.requests));
  const top = roundUp(peak);
  const area = (series) => {
    let time = width - known;
    const x = () => (1000 * time / width).toFixed(1);
    const start = `M${x()} 100`;
    const steps = rates.map((rate) => {
      time += rate.millis;
      return `V${(100 - 100 * rate[series] / top).toFixed(1)}H${x()}`;
    });
    return h('path', { class: series, d: `${start}${steps.join('')}V100` });
  };
  const label = `Requests a second over the last ${span(width / 1000)}, at most ${number(Math.ceil(peak))}`;
  return h('figure', { class: 'chart' },
    h('figcaption', {},
      h('span', { class: 'light requests' }, 'Requests a second'),
      h('span', { class: 'light errors' }, 'Refused or failed')),
    h('div', { class: 'scale muted' }, [top, top / 2, 0].map((value) => h('span', {}, number(value)))),
    h('svg', { viewBox: '0 0 1000 100', preserveAspectRatio: 'none', role: 'img', 'aria-label': label },
      [0, 50, 100].map((y) => h('line', { x1: 0, x2: 1000, y1: y, y2: y })),
      area('requests'), area('errors')),
    h('div', { class: 'times muted' }, h('span', {}, `${span(width / 1000)} ago`), h('span', {}, 'now')));
}

/** The next number whose half is round too. */
function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(Math.max(value, 1)));
  return power * [1, 2, 4, 6, 8, 10].find((step) => step * power >= value);
}
