// Draws the way a version travels: primaries, this server, secondaries.
import { h } from './dom.js';
import { TONES, UNKNOWN, count, number, progress, when } from './format.js';

export function flow(zone, now) {
  return h('div', { class: 'flow' },
    zone.role === 'primary'
      ? stage('Source', 'upstream', [absent(zone.file ? ['The file ', h('span', { class: 'address' }, zone.file)] : 'This server writes the zone')])
      : stage('Primaries', 'upstream', zone.primaries.map(primary)),
    stage('This server', 'here', [here(zone, now)]),
    stage('Secondaries', 'downstream', zone.secondaries.length ? zone.secondaries.map(secondary) : [absent('No notify targets')]));
}

function here(zone, now) {
  const transfer = zone.last_transfer;
  return node(TONES[zone.state], location.hostname, zone.serial,
    zone.records === null ? 'no copy yet' : count(zone.records, 'record'),
    transfer && [
      `${transfer.type} `, when(transfer.at, now),
      `: ${count(transfer.records, 'record')}, ${count(transfer.bytes, 'byte')}, ${number(transfer.millis)} ms`,
    ]);
}

const quirksOf = ({ quirks }) => quirks.length > 0 && `Quirks: ${quirks.join(', ')}`;

function primary(peer) {
  const { address, serial, error } = peer;
  if (error) return node('bad', address, serial, 'failing', error);
  return serial === null ? node('idle', address, serial, 'not asked yet') : node('good', address, serial, 'answering', quirksOf(peer));
}

function secondary(peer) {
  const { tone, text } = progress(peer);
  return node(tone, peer.address, peer.serial, text, peer.error ?? quirksOf(peer));
}

const stage = (title, kind, nodes) => h('div', { class: `stage ${kind}` }, h('h3', {}, title), h('ul', {}, nodes));

const absent = (text) => h('li', { class: 'absent' }, h('div', { class: 'node muted' }, text));

const node = (tone, name, serial, verdict, detail) =>
  h('li', { class: tone, 'data-key': name },
    h('div', { class: 'node' },
      h('span', { class: 'address' }, name),
      h('span', { class: 'light' }, verdict),
      h('span', { class: 'serial' }, h('span', { class: 'muted' }, 'serial '), h('b', { class: 'mono' }, serial ?? UNKNOWN)),
      detail && h('small', { class: 'muted' }, detail)));
