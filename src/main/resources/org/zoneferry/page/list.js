// The list of zones, the worst first. The server searches and pages, so its size does not matter.
import { get } from './api.js';
import { byId, h, render } from './dom.js';
import { TONES, UNKNOWN, activity, badge, button, count, number, progress, sentence, when, zoneTitle } from './format.js';
import { linkTo, replacePlace } from './place.js';

const PAGE_SIZE = 50;
const COLUMNS = ['Zone', 'State', 'Role', 'Serial', 'Records', 'Checked', 'Expires', 'Secondaries'];

export function listView({ search = '', state, page: pageText }) {
  const page = Math.max(1, Number.parseInt(pageText, 10) || 1);
  const turnTo = (target) => replacePlace({ search, state, page: target });
  if (byId('search').value.trim() !== search) byId('search').value = search;

  function draw(status) {
    const pages = Math.max(1, Math.ceil(status.matching / PAGE_SIZE));
    if (page > pages) turnTo(pages);
    document.title = `${verdict(status.counts)} · Zoneferry`;
    render(byId('verdict'), verdict(status.counts));
    render(byId('zones'),
      filters(status.counts, search, state),
      h('div', { class: 'card' }, status.zones.length ? table(status) : h('p', { class: 'nothing' }, 'No zone matches.')),
      pages > 1 && pager(status, page, pages));
  }

  return {
    element: byId('list'),
    load: () => get('status', { search, state, 'problems-first': true, offset: (page - 1) * PAGE_SIZE, limit: PAGE_SIZE }),
    draw,
    actions: { previous: () => turnTo(page - 1), next: () => turnTo(page + 1) },
  };
}

function verdict({ zones, ok, lagging }) {
  if (zones === 0) return 'No zones are configured';
  if (ok < zones) return `${number(zones - ok)} of ${count(zones, 'zone')} ${zones - ok === 1 ? 'needs' : 'need'} attention`;
  if (lagging) return `Secondaries are behind on ${count(lagging, 'zone')}`;
  return zones === 1 ? 'The zone is up to date' : `All ${number(zones)} zones are up to date`;
}

function filters(counts, search, chosen) {
  const filter = (state, label, total) =>
    h('a', { href: linkTo({ search, state }), 'data-key': label, 'aria-current': state === chosen && 'true' },
      h('span', { class: state && `light ${TONES[state]}` }, label), h('b', {}, number(total)));
  return h('nav', { class: 'filters', 'aria-label': 'Filter by state' },
    filter(undefined, 'All', counts.zones),
    Object.keys(TONES)
      .filter((state) => counts[state] > 0 || state === chosen)
      .map((state) => filter(state, state === 'ok' ? 'OK' : sentence(state), counts[state])));
}

function table({ zones, now }) {
  return h('table', { class: 'zones' },
    h('thead', {}, h('tr', {}, COLUMNS.map((title) => h('th', { scope: 'col', class: title.toLowerCase() }, title)))),
    zones.map((zone) => rows(zone, now)));
}

function rows(zone, now) {
  const problem = problemOf(zone, now);
  return h('tbody', { 'data-key': zone.name, class: problem && `problem ${TONES[zone.state === 'ok' ? 'lagging' : zone.state]}` },
    h('tr', {},
      h('th', { scope: 'row' }, h('a', { href: linkTo({ zone: zone.name }) }, zoneTitle(zone))),
      h('td', { class: 'state' }, badge(zone.state)),
      h('td', { class: 'role muted' }, zone.role),
      h('td', { class: 'serial mono' }, zone.serial ?? UNKNOWN),
      h('td', { class: 'records' }, number(zone.records)),
      h('td', { class: 'checked muted' }, when(zone.last_refresh, now)),
      h('td', { class: 'expires muted' }, when(zone.expires, now)),
      h('td', { class: 'secondaries' }, inSync(zone.secondaries))),
    problem && h('tr', { class: 'why' }, h('td', { colspan: COLUMNS.length }, sentence(problem))));
}

function problemOf(zone, now) {
  const behind = zone.secondaries.find((secondary) => secondary.in_sync === false);
  const lag = behind && `secondary ${behind.address} is ${progress(behind).text}${behind.error ? `: ${behind.error}` : ''}`;
  const paused = zone.state === 'paused' ? 'it neither updates nor expires until it is resumed' : undefined;
  const busy = zone.transfer || zone.state === 'empty' ? activity(zone, now) : undefined;
  return [busy, zone.error].filter(Boolean).join('; ') || (paused ?? lag ?? zone.warnings[0]);
}

function inSync(secondaries) {
  if (secondaries.length === 0) return h('span', { class: 'muted' }, UNKNOWN);
  const current = secondaries.filter((secondary) => secondary.in_sync).length;
  const tone = current === secondaries.length ? 'good' : secondaries.some((one) => one.in_sync === false) ? 'warn' : 'idle';
  return h('span', { class: `light ${tone}` }, `${current}/${secondaries.length} in sync`);
}

/** The buttons are never truly disabled, because that would drop the keyboard's focus. */
function pager({ matching, zones }, page, pages) {
  const before = (page - 1) * PAGE_SIZE;
  return h('nav', { class: 'pager', 'aria-label': 'Pages' },
    h('span', { class: 'muted' }, `${number(before + 1)}–${number(before + zones.length)} of ${number(matching)}`),
    button('Previous', 'previous', {}, { 'aria-disabled': page === 1 && 'true' }),
    button('Next', 'next', {}, { 'aria-disabled': page === pages && 'true' }));
}
