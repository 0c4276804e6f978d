const loading = new Map();

/** Loads a classic script, once, for libraries that are not modules. */
export function loadScript(src) {
  if (!loading.has(src)) {
    loading.set(src, new Promise((onload, onerror) => {
      document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
    }));
  }
  return loading.get(src);
}

export function afterPause(milliseconds, action) {
  let timer;
  const schedule = (...given) => {
    clearTimeout(timer);
    timer = setTimeout(() => action(...given), milliseconds);
  };
  return Object.assign(schedule, { cancel: () => clearTimeout(timer) });
}

export function parsePage(html) {
  return new DOMParser().parseFromString(html, "text/html");
}
