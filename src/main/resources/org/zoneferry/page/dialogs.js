// Modal questions.
import { byId, h } from './dom.js';

/** Shows a dialog, and resolves to whether it was closed by its button of value "ok". */
export function ask(dialog) {
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener('close', () => resolve(dialog.returnValue === 'ok'), { once: true });
  });
}

/** Cancel has the focus, so that a repeated key press changes nothing. */
export function confirmed(title, verb, ...explanation) {
  const dialog = byId('confirm-dialog');
  dialog.firstElementChild.replaceChildren(
    h('h2', { id: 'confirm-title' }, title),
    ...explanation,
    h('div', { class: 'buttons' },
      h('button', { value: 'ok', class: 'primary' }, verb),
      h('button', { autofocus: '' }, 'Cancel')));
  return ask(dialog);
}
