// Keeps the work in the browser, and asks before the page is left with something that is not kept.

const TABLE = "work";
const RELOAD_TIME = 1500; // ms, within which the page before a reload has let go of its lock

const done = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/** Two tabs would overwrite each other's work, so only the first one keeps it. */
function isFirstTab() {
  return new Promise((tell) => {
    const hold = () => new Promise(() => tell(true));
    navigator.locks
      .request(TABLE, { signal: AbortSignal.timeout(RELOAD_TIME) }, hold)
      .catch(() => tell(false));
  });
}

export class Store {
  /** warn(words) tells the user that their work is not being kept. */
  constructor(warn) {
    Object.assign(this, { warn, unkept: new Map(), pending: [] });
    window.addEventListener("beforeunload", (event) => {
      if (this.unkept.size > 0) {
        event.preventDefault();
        event.returnValue = "Some work is not kept.";
      }
    });
  }

  async open() {
    try {
      if (!(await isFirstTab())) {
        this.warn("The page is open in another tab. What you do in this one is not kept.");
        return;
      }
      const request = indexedDB.open("aerometry", 1);
      request.onupgradeneeded = () => request.result.createObjectStore(TABLE);
      this.database = await done(request);
    } catch (error) {
      this.warn("This browser lets the page keep nothing. Save your work before you leave.");
    }
  }

  async get(key) {
    return this.database && done(this.database.transaction(TABLE).objectStore(TABLE).get(key));
  }

  /** Marks something that leaving would lose. Returns the function that ends that. */
  risk(key) {
    const token = {};
    this.unkept.set(key, token);
    return () => this.unkept.get(key) === token && this.unkept.delete(key);
  }

  /** All that one action puts is written together, so that work and its undo never disagree. */
  put(key, value) {
    if (this.pending.length === 0) {
      queueMicrotask(() => this.write(this.pending.splice(0)));
    }
    this.pending.push({ key, value, kept: this.risk(key) });
  }

  write(entries) {
    if (this.database) {
      const writing = this.database.transaction(TABLE, "readwrite");
      writing.oncomplete = () => entries.forEach(({ kept }) => kept());
      writing.onabort = () =>
        this.warn("The browser has no room to keep all of this work. Save it before you leave.");
      entries.forEach(({ key, value }) => writing.objectStore(TABLE).put(value, key));
      writing.commit();
    }
  }
}
