// Asks for records to add and delete, and shows what that would change before it is applied.
import { postJson, withToken } from './api.js';
import { confirmed } from './dialogs.js';
import { diffBlock } from './diff.js';
import { h } from './dom.js';
import { notice, sentence, zoneName } from './format.js';

/** Resolves to the outcome of the update, or to null if the user gives up. */
export async function editRecords(zone) {
  const deletions = field('Delete', 'edit-delete', 'NAME [TYPE [DATA]]');
  const additions = field('Add', 'edit-add', 'www 300 A 192.0.2.1');
  let problem = null;
  while (await confirmed(`Edit the records of ${zoneName(zone)}`, 'Show changes',
    h('p', {}, 'One on each line, as in a zone file. Deletions come first, and the file stays as it is.'),
    deletions.label, additions.label, h('div', { role: 'alert' }, problem && notice('bad', sentence(problem))))) {
    const change = { zone, delete: deletions.lines(), add: additions.lines() };
    try {
      const diff = await withToken(() => postJson('update', { ...change, 'dry-run': true }));
      problem = diff && diff.from === diff.to ? 'that would change nothing' : null;
      if (diff && !problem && await confirmed(`Apply this to ${zoneName(zone)}?`, 'Apply', diffBlock(diff))) {
        // Only the version whose changes were shown is changed.
        return await withToken(() => postJson('update', { ...change, 'if-serial': diff.from }));
      }
    } catch (error) {
      problem = error.message;
    }
  }
  return null;
}

function field(title, id, placeholder) {
  const area = h('textarea', { id, placeholder, rows: 4, spellcheck: 'false', class: 'mono' });
  return {
    label: h('label', { class: 'field' }, title, area),
    lines: () => area.value.split('\n').map((line) => line.trim()).filter(Boolean),
  };
}
