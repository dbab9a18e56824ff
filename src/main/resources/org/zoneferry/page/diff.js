// Fetches and draws the difference between two versions.
import { get, withToken } from './api.js';
import { h } from './dom.js';
import { number } from './format.js';

const LIMIT = 200;

/** Without serials, what the held version would change. Resolves to null without the token. */
export const fetchDiff = (zone, from, to) => withToken(() => get('diff', { zone, from, to, limit: LIMIT }));

export function diffBlock(diff) {
  const lines = [
    ...diff.removed.map((text) => line('del', '−', text)),
    ...diff.added.map((text) => line('ins', '+', text)),
  ].sort((a, b) => a.order.localeCompare(b.order, 'en', { numeric: true }));
  const cut = diff.removed_count > LIMIT || diff.added_count > LIMIT;
  return h('figure', { class: 'diff' },
    h('figcaption', { class: 'muted' },
      `${diff.from} → ${diff.to}: ${number(diff.removed_count)} removed, ${number(diff.added_count)} added`,
      cut && `. At most ${LIMIT} of each are shown; the diff command prints them all`),
    h('pre', { tabindex: 0 }, lines.map(({ element }) => element)));
}

/** Lines are ordered by owner and type, the SOA first, so that old and new data stand together. */
function line(tag, sign, text) {
  const [owner, , , type] = text.split(/\s+/, 4);
  return { order: type === 'SOA' ? '' : `${owner} ${type}`, element: h(tag, {}, `${sign} ${text}`) };
}
