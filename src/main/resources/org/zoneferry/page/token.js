// Asks for the admin token, and keeps it for as long as the tab lives.
import { byId } from './dom.js';
import { ask } from './dialogs.js';

const KEY = 'zoneferry-token';

export const token = () => sessionStorage.getItem(KEY);

export const forgetToken = () => sessionStorage.removeItem(KEY);

/** Resolves to whether one was given. */
export async function askForToken(complaint = '') {
  const input = byId('token');
  byId('token-error').textContent = complaint;
  const given = await ask(byId('token-dialog'));
  if (given) sessionStorage.setItem(KEY, input.value.trim());
  input.value = '';
  return given;
}
