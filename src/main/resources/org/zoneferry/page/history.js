// The table of a zone's kept versions, newest first.
import { diffBlock } from './diff.js';
import { h } from './dom.js';
import { button, number, when } from './format.js';

const RECENT = 10;
const COLUMNS = ['Serial', 'Published', 'Source', 'Records', 'Change', 'Actions'];

/** `diffs` holds those that are open, by the id of their version. */
export function historyTable(versions, { now, diffs, whole }) {
  const shown = whole ? versions : versions.slice(0, RECENT);
  return [
    h('table', { class: 'history' },
      h('thead', {}, h('tr', {}, COLUMNS.map((title) => h('th', { scope: 'col', class: title.toLowerCase() }, title)))),
      shown.map((version, index) => rows(version, versions[index + 1], index === 0, now, diffs))),
    shown.length < versions.length
      && h('p', { class: 'more' }, button(`Show ${number(versions.length - shown.length)} older`, 'older')),
  ];
}

function rows(version, earlier, served, now, diffs) {
  const { serial } = version;
  const id = `${serial} ${version.at}`;
  return h('tbody', { 'data-key': id },
    h('tr', {},
      h('th', { scope: 'row', class: 'mono' }, serial),
      h('td', { class: 'published muted' }, when(version.at, now)),
      h('td', { class: 'source' }, version.source),
      h('td', { class: 'records' }, number(version.records)),
      h('td', { class: 'change mono' }, earlier && [
        h('span', { class: version.added ? 'good toned' : 'muted' }, `+${number(version.added)}`), ' ',
        h('span', { class: version.removed ? 'bad toned' : 'muted' }, `−${number(version.removed)}`),
      ]),
      h('td', { class: 'actions' }, h('div', { class: 'buttons' },
        earlier && button('Changes', 'diff', { id, from: earlier.serial, to: serial },
          { 'aria-expanded': String(diffs.has(id)), 'aria-label': `Changes in serial ${serial}` }),
        served
          ? h('span', { class: 'served muted' }, 'current')
          : button('Roll back…', 'rollback', { serial }, { 'aria-label': `Roll back to serial ${serial}` })))),
    diffs.has(id) && h('tr', { class: 'opened' }, h('td', { colspan: COLUMNS.length }, diffBlock(diffs.get(id)))));
}
