// Keeps the view that the address names up to date, and passes clicks and keys on to it.
import { ApiError, withToken } from './api.js';
import { byId, h, render } from './dom.js';
import { notice, sentence, when } from './format.js';
import { listView } from './list.js';
import { linkTo, place, replacePlace } from './place.js';
import { queriesView } from './queries.js';
import { askForToken, forgetToken, token } from './token.js';
import { zoneView } from './zone.js';

const POLL_MILLIS = 2000;

let view;
let drawnView; // differs from `view` until the server has answered
let timer;
let latestRequest = 0;
let lastListPlace = {};
let mayAskForToken = true;

const isAtList = () => view.element === byId('list');

async function navigate() {
  const here = place();
  if (here.zone) view = zoneView(here.zone, linkTo(lastListPlace), update);
  else if (here.view === 'queries') view = queriesView(update);
  else {
    view = listView(here);
    lastListPlace = here;
  }
  await update();
}

/** Fetches and draws. An answer that a later request has overtaken is dropped. */
async function update() {
  clearTimeout(timer);
  const request = ++latestRequest;
  try {
    const status = await view.load();
    if (request !== latestRequest) return;
    show(status);
  } catch (error) {
    if (request !== latestRequest) return;
    showFailure(error);
  }
  byId('lock').textContent = token() ? 'Forget token' : 'Enter token';
  if (!document.hidden) timer = setTimeout(update, POLL_MILLIS);
}

function show(status) {
  view.draw(status);
  reveal(view.element);
  if (drawnView && drawnView.element !== view.element) view.element.querySelector('h1').focus();
  drawnView = view;
  showConnection('good', 'Live');
  render(byId('server'), `${location.host} · ${status.version} · started `, when(status.started, status.now));
  render(byId('notices'),
    status.config_error && notice('bad', `The last reload was refused: ${status.config_error}`),
    status.faults.map((fault) => notice('bad', `Local fault: ${fault}`)),
    status.restart_needed.map((setting) => notice('warn', `The change to ${setting} needs a restart.`)));
}

function showFailure(error) {
  if (!(error instanceof ApiError)) {
    showConnection('bad', 'Offline');
    render(byId('notices'), notice('bad', 'The server does not answer, so what is shown may be out of date. Trying again.'));
    return;
  }
  reveal(null);
  if (error.status === 401) {
    showConnection('idle', 'Locked');
    render(byId('notices'), notice('idle', 'This server shows its status only with the admin token.'));
    if (mayAskForToken && !document.querySelector('dialog[open]')) withToken(view.load).finally(update);
    mayAskForToken = false;
  } else {
    showConnection('good', 'Live');
    render(byId('notices'), notice('bad', h('span', {}, sentence(error.message)), h('a', { href: '#' }, 'All zones')));
  }
}

function reveal(element) {
  for (const section of document.querySelectorAll('main > section')) section.hidden = section !== element;
}

function showConnection(tone, text) {
  render(byId('connection'), h('span', { class: `light ${tone}` }, text));
}

async function toggleLock() {
  if (token()) forgetToken();
  else if (await askForToken()) await withToken(view.load).catch(showFailure);
  update();
}

/** Up and down move through the search box and the zones below it. */
function step(event, direction) {
  const stops = [byId('search'), ...byId('zones').querySelectorAll('tbody a')];
  const at = stops.indexOf(document.activeElement);
  if (at < 0) return;
  event.preventDefault();
  stops[at + direction]?.focus();
}

async function focusSearch() {
  if (!isAtList()) {
    history.pushState(null, '', linkTo(lastListPlace));
    await navigate();
  }
  byId('search').focus();
  byId('search').select();
}

document.addEventListener('keydown', (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector('dialog[open]')) return;
  if (event.key === 'ArrowDown') step(event, 1);
  if (event.key === 'ArrowUp') step(event, -1);
  if (event.key === 'Escape' && !isAtList()) location.hash = linkTo(lastListPlace);
  if (event.key === '/' && event.target !== byId('search')) {
    event.preventDefault();
    focusSearch();
  }
});

document.addEventListener('click', (event) => {
  const data = event.target.closest('[data-action]:not([aria-disabled])')?.dataset;
  if (data?.action === 'lock') toggleLock();
  else if (data) drawnView.actions[data.action]({ ...data });
});

byId('search').addEventListener('input', (event) => {
  replacePlace({ state: place().state, search: event.target.value.trim() });
});
document.addEventListener('visibilitychange', () => document.hidden || update());
window.addEventListener('hashchange', navigate);
navigate();
