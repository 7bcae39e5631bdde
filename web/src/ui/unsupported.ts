// What a browser that is too old shows.

export function showUnsupportedBrowser(error: unknown) {
  document.body.textContent = `rho cannot start in this browser. It needs one from 2024 or later. (${error})`;
}
