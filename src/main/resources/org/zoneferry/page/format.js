// The wording and the small pieces that the views share.
import { h } from './dom.js';

export const UNKNOWN = '–';

/** The colour of each state, from the worst state to the best. */
export const TONES = {
  expired: 'bad', empty: 'bad', held: 'hold', stale: 'warn', paused: 'idle', lagging: 'warn', ok: 'good',
};

const UNITS = [['d', 86400], ['h', 3600], ['min', 60]];

export const number = (value) => value?.toLocaleString('en') ?? UNKNOWN;

export const count = (value, noun) => `${number(value)} ${noun}${value === 1 ? '' : 's'}`;

export const zoneName = (name) => (name === '.' ? name : name.slice(0, -1));

/** Both forms of an international name, since letters of different scripts can look alike. */
export const zoneTitle = (zone) =>
  (zone.unicode_name ? `${zoneName(zone.unicode_name)} (${zoneName(zone.name)})` : zoneName(zone.name));

/** Capitalises a first word, but not a host name or a path. */
export const sentence = (text) => text.replace(/^[a-z](?=[a-z]*( |;|$))/, (letter) => letter.toUpperCase());

export const secondsBetween = (from, to) => (Date.parse(to) - Date.parse(from)) / 1000;

export function span(seconds) {
  const [unit, size] = UNITS.find(([, length]) => seconds >= 2 * length) ?? ['s', 1];
  return `${Math.round(seconds / size)} ${unit}`;
}

/** A time relative to `now`, which is the server's: the browser's clock may be wrong. */
export function when(time, now) {
  if (!time) return UNKNOWN;
  const ahead = secondsBetween(now, time);
  const text = ahead === 0 ? 'now' : ahead > 0 ? `in ${span(ahead)}` : `${span(-ahead)} ago`;
  return h('time', { datetime: time, title: time }, text);
}

export const badge = (state) => h('span', { class: `badge ${TONES[state]}` }, state);

export const notice = (tone, ...content) => h('div', { class: `notice ${tone}` }, content);

/** A button that runs the view's action of that name, which is given `data`. */
export function button(label, action, data = {}, attributes = {}) {
  const dataset = Object.entries({ action, key: action, ...data }).map(([name, value]) => [`data-${name}`, value]);
  return h('button', { ...Object.fromEntries(dataset), ...attributes }, label);
}

/** What a zone's check is doing, with the age and the progress of a transfer. */
export function activity({ activity: text, transfer }, now) {
  if (!transfer) return text ?? undefined;
  const age = span(Math.max(0, secondsBetween(transfer.started, now)));
  return `${text}: ${count(transfer.records, 'record')}, ${count(transfer.bytes, 'byte')} in ${age}`;
}

/** How a downstream server is doing. */
export function progress(secondary) {
  if (secondary.in_sync === null) return { tone: 'idle', text: 'not probed yet' };
  if (secondary.in_sync) return { tone: 'good', text: 'in sync' };
  if (secondary.ahead) return { tone: 'bad', text: 'ahead' };
  return { tone: 'warn', text: secondary.lag_seconds ? `${span(secondary.lag_seconds)} behind` : 'not in sync' };
}
