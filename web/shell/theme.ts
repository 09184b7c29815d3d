const KEY = 'ucs-theme';

/** Storage is closed in some private windows. The choice then lasts until the page is left. */
function availableStorage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}

/** Without a choice of the user's, the page follows the system. */
export function applyTheme(theme = availableStorage()?.getItem(KEY)): void {
  if (theme) document.documentElement.dataset.theme = theme;
}

export function switchTheme(): void {
  const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  const theme = (document.documentElement.dataset.theme ?? system) === 'dark' ? 'light' : 'dark';
  applyTheme(theme);
  if (theme === system) availableStorage()?.removeItem(KEY);
  else availableStorage()?.setItem(KEY, theme);
}
