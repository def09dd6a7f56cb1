const KEY = "tactus-theme";
const system = matchMedia("(prefers-color-scheme: dark)");

function chosen(): string | null {
  try {
    return localStorage.getItem(KEY);
  } catch {
    return null; // a browser that blocks storage follows the system
  }
}

function apply(theme: string): void {
  document.documentElement.dataset.theme = theme;
  dispatchEvent(new Event("themechange"));
}

export function startTheme(): void {
  const follow = () => apply(chosen() ?? (system.matches ? "dark" : "light"));
  system.addEventListener("change", follow);
  follow();
}

export function toggleTheme(): void {
  const theme = document.documentElement.dataset.theme === "dark" ? "light" : "dark";
  apply(theme);
  if ((theme === "dark") === system.matches) localStorage.removeItem(KEY);
  else localStorage.setItem(KEY, theme);
}

/** A colour of the style sheet, for drawing on a canvas. */
export const color = (name: string): string =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

export const seriesColor = (index: number): string => `series-${index % 6}`;
