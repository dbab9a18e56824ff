// What is on show lives in the address's fragment, so that links and the Back button work.

/** The current place: any of `view`, `zone`, `search`, `state` and `page`. */
export const place = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

export const linkTo = (target) => `#${queryString(target)}`;

/** Goes somewhere without adding to the browser's history. */
export const replacePlace = (target) => location.replace(linkTo(target));

export const queryString = (parameters) =>
  new URLSearchParams(Object.entries(parameters).filter(([, value]) => (value ?? '') !== '')).toString();
