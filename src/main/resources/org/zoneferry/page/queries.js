// Who is asking: recent rates, and the busiest zones, clients, types and response codes.
import { get, withToken } from './api.js';
import { rateChart, ratesOf } from './chart.js';
import { byId, h, render } from './dom.js';
import { button, count, notice, number, when, zoneName } from './format.js';
import { linkTo } from './place.js';
import { token } from './token.js';

const ROWS = 10;

export function queriesView(update) {
  const element = byId('queries');
  const loadStats = () => get('stats', { top: ROWS });
  return {
    element,
    load: async () => ({ ...(await get('status', { limit: 0 })), stats: token() && (await loadStats()) }),
    draw: ({ stats }) => render(element, stats ? figures(stats) : locked()),
    actions: { unlock: () => withToken(loadStats).finally(update) },
  };
}

const heading = (title, note) =>
  h('div', { class: 'heading' }, h('h1', { tabindex: -1 }, title), note && h('span', { class: 'muted' }, note));

const locked = () => [
  heading('Queries'),
  notice('idle', h('span', {}, 'This view names clients, so it needs the admin token.'), button('Enter token', 'unlock')),
];

function figures(stats) {
  const rates = ratesOf(stats.recent);
  const latest = rates.at(-1).requests;
  return [
    heading(`${count(latest < 10 ? Number(latest.toFixed(1)) : Math.round(latest), 'request')} a second`,
      [`${number(stats.requests)} since the start `, when(stats.started, stats.now)]),
    losses(stats),
    h('div', { class: 'card' }, rateChart(rates)),
    h('div', { class: 'rankings' },
      ranking('zones', 'Busiest zones', 'since the start', stats.zones,
        (name) => h('a', { href: linkTo({ zone: name }) }, zoneName(name))),
      ranking('clients', 'Busiest clients', 'last 5 to 10 minutes', stats.clients),
      ranking('types', 'Types', 'since the start', stats.types),
      h('div', {},
        ranking('rcodes', 'Response codes', 'since the start', stats.rcodes),
        ranking('transports', 'Transports', 'since the start', stats.transports, (name) => name.toUpperCase()))),
  ];
}

function losses(stats) {
  const lines = [
    stats.udp_drops > 0 && `The kernel has dropped ${count(stats.udp_drops, 'datagram')}.`,
    stats.rate_limited > 0 && `The rate limit has dropped or slipped ${count(stats.rate_limited, 'response')}.`,
    stats.dnstap_drops > 0 && `dnstap has dropped ${count(stats.dnstap_drops, 'event')}.`,
  ].filter(Boolean);
  return lines.length > 0 && notice('warn', lines.join(' '));
}

function ranking(key, title, period, counts, label = (name) => name) {
  const rows = Object.entries(counts).sort(([, a], [, b]) => b - a).slice(0, ROWS);
  return h('section', { class: 'card ranking', 'data-key': key },
    h('h2', {}, title, h('span', { class: 'muted' }, period)),
    rows.length === 0 ? h('p', { class: 'muted' }, 'None yet') : h('ol', {}, rows.map(([name, value]) =>
      h('li', { 'data-key': name },
        h('span', {}, label(name)),
        h('meter', { value, max: rows[0][1], 'aria-hidden': true }),
        h('b', {}, number(value))))));
}
