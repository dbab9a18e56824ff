// One zone: how it is doing, and what an operator can do about it.
import { get, post, withToken } from './api.js';
import { delegation } from './delegation.js';
import { confirmed } from './dialogs.js';
import { diffBlock, fetchDiff } from './diff.js';
import { byId, h, render } from './dom.js';
import { editRecords } from './editor.js';
import { flow } from './flow.js';
import { TONES, activity, badge, button, notice, sentence, when, zoneName, zoneTitle } from './format.js';
import { historyTable } from './history.js';
import { timeline } from './timeline.js';

const CHECK_TIMEOUT_MILLIS = 60_000;

/** `update` fetches and draws the view again. */
export function zoneView(name, listLink, update) {
  const diffs = new Map();
  let zone;
  let outcome = null;
  let busy = false;
  let wholeHistory = false;
  let delegationReport = null;

  async function load() {
    const [status, { versions }] = await Promise.all([get('status', { zone: name }), get('history', { zone: name })]);
    return { ...status, versions };
  }

  function draw({ zones, versions, now, resolver }) {
    [zone] = zones;
    document.title = `${zoneTitle(zone)} · Zoneferry`;
    render(byId('zone'),
      h('a', { class: 'back', href: listLink }, '← All zones'),
      heading(zone, busy),
      h('div', { id: 'outcome', 'data-key': 'outcome', role: 'status' }, outcome && notice(outcome.tone, sentence(outcome.text))),
      h('div', { 'data-key': 'problems' }, zone.held && hold(zone, diffs), problems(zone, now)),
      panel('Replication', flow(zone, now)),
      zone.last_refresh && panel('Timers', timeline(zone, now)),
      resolver && panel('Delegation', delegation(delegationReport, busy)),
      versions.length > 0 && panel('History', historyTable(versions, { now, diffs, whole: wholeHistory })));
  }

  /** Makes an action whose failure is shown on the page. */
  const reporting = (action) => async (data) => {
    try {
      await action(data);
    } catch (error) {
      outcome = { tone: 'bad', text: error.message };
    }
    await update();
  };

  async function command(route, parameters = {}) {
    busy = true;
    outcome = null;
    update();
    try {
      const result = await withToken(() => post(route, { zone: name, ...parameters }));
      outcome = result && { tone: 'good', text: result.message };
    } finally {
      busy = false;
      byId('outcome').scrollIntoView({ block: 'nearest' });
    }
  }

  async function toggleDiff({ id, from, to }) {
    if (diffs.delete(id)) return;
    const diff = await fetchDiff(name, from, to);
    if (diff) diffs.set(id, diff);
  }

  /** The serial sent is the one whose changes were shown, so a newer hold is not approved unseen. */
  async function approve() {
    const diff = await fetchDiff(name);
    if (diff && await confirmed(`Publish serial ${diff.to} of ${zoneTitle(zone)}?`, 'Approve',
      h('p', {}, 'It will be served at once, and the secondaries will follow.'), diffBlock(diff))) {
      await command('approve', { serial: diff.to });
    }
  }

  async function edit() {
    const result = await editRecords(name);
    if (result) outcome = { tone: 'good', text: result.message };
  }

  async function checkDelegation() {
    busy = true;
    update();
    try {
      delegationReport = await withToken(() => get('check-delegation', { zone: name }, CHECK_TIMEOUT_MILLIS));
    } finally {
      busy = false;
    }
  }

  async function rollBack({ serial }) {
    const effect = zone.role === 'primary'
      ? 'The old records will be published under a higher serial, so the secondaries will follow.'
      : 'The old version will be served and the zone paused. Downstream servers will not follow.';
    const diff = await fetchDiff(name, zone.serial, serial);
    if (diff && await confirmed(`Roll ${zoneTitle(zone)} back to serial ${serial}?`, 'Roll back',
      h('p', {}, effect), diffBlock(diff))) {
      await command('rollback', { serial });
    }
  }

  return {
    element: byId('zone'),
    load,
    draw,
    actions: {
      refresh: reporting(() => command('refresh')),
      cancel: reporting(() => command('cancel')),
      delegation: reporting(checkDelegation),
      edit: reporting(edit),
      pause: reporting(() => command('pause')),
      resume: reporting(() => command('resume')),
      approve: reporting(approve),
      rollback: reporting(rollBack),
      diff: reporting(toggleDiff),
      older: reporting(() => { wholeHistory = true; }),
    },
  };
}

function heading(zone, busy) {
  const whileFree = { 'aria-disabled': busy && 'true' };
  const toggle = zone.state === 'paused' ? 'resume' : 'pause';
  return h('div', { class: 'heading', 'data-key': 'heading' },
    h('div', { class: 'title' },
      h('h1', { tabindex: -1 }, zoneTitle(zone)),
      badge(zone.state),
      h('span', { class: 'muted' }, zone.role, zone.catalog && `, listed in ${zoneName(zone.catalog)}`)),
    h('div', { class: 'buttons' },
      zone.transfer && button('Cancel', 'cancel', {}),
      zone.updatable && button('Edit records…', 'edit', {}, whileFree),
      button('Refresh', 'refresh', {}, whileFree),
      button(sentence(toggle), toggle, { key: 'pause' }, whileFree)));
}

function hold({ held }, diffs) {
  const id = `held ${held.serial} ${held.reason}`;
  return h('div', { class: 'notice hold', 'data-key': 'hold' },
    h('span', {}, h('b', {}, `Serial ${held.serial} is held`), `, because ${held.reason}.`),
    h('div', { class: 'buttons' },
      button('Changes', 'diff', { id }, { 'aria-expanded': String(diffs.has(id)) }),
      button('Approve…', 'approve', {}, { class: 'primary' })),
    diffs.has(id) && diffBlock(diffs.get(id)));
}

function problems(zone, now) {
  const refused = zone.last_refused;
  // The error of a held zone repeats the hold, and matters only if a later check has failed too.
  const error = zone.held ? zone.error?.match(/the last check failed: .*/s)?.[0] : zone.error;
  return [
    zone.activity && notice('idle', sentence(activity(zone, now))),
    error && notice(TONES[zone.held ? 'stale' : zone.state], sentence(error)),
    zone.warnings.map((warning) => notice('warn', warning)),
    refused && notice('idle', h('span', {},
      `Refused ${refused.request} from ${refused.from} `, when(refused.at, now), `: ${refused.reason}`)),
  ];
}

const panel = (title, content) => h('section', { class: 'card', 'data-key': title }, h('h2', {}, title), content);
