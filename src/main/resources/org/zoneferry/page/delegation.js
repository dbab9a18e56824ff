// What check-delegation found: whether the world reaches the zone's servers.
import { h } from './dom.js';
import { button, notice, sentence } from './format.js';

/** `report` is null until a check was asked for, since one contacts other servers. */
export function delegation(report, busy) {
  return h('div', { class: 'delegation' },
    report && [
      report.faults.length === 0 && notice('good', 'The delegation is sound.'),
      report.faults.map((fault) => notice('bad', fault)),
      report.advice.map((advice) => notice('warn', sentence(advice))),
      h('ul', { class: 'mono' }, report.servers.map(({ name, address, serial }) =>
        h('li', {}, `${name} (${address}): ${serial === null ? 'no answer for the zone' : `serial ${serial}`}`))),
    ],
    button(report ? 'Check again' : 'Check the delegation', 'delegation', {}, { 'aria-disabled': busy && 'true' }));
}
