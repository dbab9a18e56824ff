// Draws a zone's timers to scale, from its last good check to its last deadline.
import { h } from './dom.js';
import { TONES, secondsBetween, when } from './format.js';

export function timeline(zone, now) {
  const start = zone.last_refresh;
  const marks = [
    { kind: 'past', label: 'Last good check', time: start },
    { kind: 'next', label: zone.state === 'stale' ? 'Next retry' : 'Next check', time: zone.next_refresh },
    { kind: 'end', label: zone.state === 'expired' ? 'Expired' : 'Expires', time: zone.expires },
  ].filter((mark) => mark.time).sort((a, b) => secondsBetween(b.time, a.time));
  const length = Math.max(1, secondsBetween(start, now), ...marks.map((mark) => secondsBetween(start, mark.time)));
  const percent = (time) => Math.max(0, (100 * secondsBetween(start, time)) / length);
  const x = (time) => `${percent(time).toFixed(2)}%`;

  return h('div', { class: `timeline ${TONES[zone.state]}` },
    h('svg', { 'aria-hidden': 'true' },
      h('line', { class: 'track', x1: 0, x2: '100%', y1: 26, y2: 26 }),
      h('line', { class: 'elapsed', x1: 0, x2: x(now), y1: 26, y2: 26 }),
      marks.map(({ kind, time }) => h('circle', { class: kind, cx: x(time), cy: 26, r: 5 })),
      h('line', { class: 'now', x1: x(now), x2: x(now), y1: 14, y2: 34 }),
      h('text', { x: x(now), y: 9 }, 'now')),
    h('dl', {}, marks.map(({ kind, label, time }) =>
      h('div', {}, h('dt', { class: kind }, label), h('dd', {}, when(time, now))))),
    zone.signatures_expire && h('p', { class: 'muted' }, 'First signature expiry: ', when(zone.signatures_expire, now)),
    zone.signing && h('p', { class: 'muted' },
      `Keys ${zone.signing.keys.map(key => `${key.tag} (${key.role})`).join(', ')}: ${zone.signing.step}`,
      zone.signing.waiting && `, waiting for ${zone.signing.waiting}`));
}
