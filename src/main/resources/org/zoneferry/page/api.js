// The admin API. Paths are relative, so the page also works under a proxy's prefix.
import { queryString } from './place.js';
import { askForToken, forgetToken, token } from './token.js';

const READ_TIMEOUT_MILLIS = 15_000;

export class ApiError extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export const get = (route, parameters, timeout = READ_TIMEOUT_MILLIS) =>
  call(route, parameters, { signal: AbortSignal.timeout(timeout) });

export const post = (route, parameters) => call(route, parameters, { method: 'POST' });

export const postJson = (route, content) => call(route, {}, { method: 'POST', body: JSON.stringify(content) });

/** Makes a request, asking for the token until it is right. Resolves to null if the user gives up. */
export async function withToken(request) {
  for (;;) {
    const hadToken = token() !== null;
    try {
      return await request();
    } catch (error) {
      if (error.status !== 401) throw error;
      if (!(await askForToken(hadToken ? 'The server refused that token.' : ''))) return null;
    }
  }
}

async function call(route, parameters, options) {
  const offered = token();
  const response = await fetch(`v1/${route}?${queryString(parameters)}`, {
    ...options,
    headers: offered ? { Authorization: `Bearer ${offered}` } : {},
  });
  if (response.status === 401 && offered === token()) forgetToken();
  const body = await response.json();
  if (!response.ok) throw new ApiError(response.status, body.error ?? body.message);
  return body;
}
