// The reader's answers, kept in the browser by exercise id.
//
// Format 1: "hazen:answer:<id>" holds {version: 1, code, checked}. After a check, `checked` is
// {verdict, basis}, and `basis` has the code of each answer that the verdict rests on, by id.
const HazenAnswers = (() => {
  const VERSION = 1;
  const PREFIX = "hazen:answer:";
  const unsaved = new Map(); // what the browser refused, which lasts as long as the page
  const listeners = [];
  const tell = (id) => listeners.forEach((listener) => listener(id));

  function stored(id) {
    try {
      return localStorage.getItem(PREFIX + id);
    } catch {
      return null;
    }
  }

  function parsed(text) {
    try {
      const record = JSON.parse(text);
      return record.version === VERSION && typeof record.code === "string" ? record : null;
    } catch {
      return null;
    }
  }

  const get = (id) => unsaved.get(id) ?? parsed(stored(id));
  const isUnreadable = (id) => stored(id) !== null && !parsed(stored(id));

  function update(id, changes) {
    const record = { ...get(id), ...changes, version: VERSION };
    try {
      // It may be the work of a newer edition of the course, so it is never just overwritten.
      if (isUnreadable(id)) localStorage.setItem(`hazen:set-aside:${id}:${Date.now()}`, stored(id));
      localStorage.setItem(PREFIX + id, JSON.stringify(record));
      unsaved.delete(id);
    } catch {
      unsaved.set(id, record);
    }
    tell(id);
  }

  // The last verdict, unless the code that it was about has changed since.
  function verdict(id) {
    const checked = get(id)?.checked;
    const basis = Object.entries(checked?.basis ?? {});
    return basis.length && basis.every(([part, code]) => get(part)?.code === code) ? checked.verdict : null;
  }

  function isRefused() {
    try {
      localStorage.setItem("hazen:trial", "1");
      localStorage.removeItem("hazen:trial");
      return unsaved.size > 0;
    } catch {
      return true;
    }
  }

  addEventListener("storage", ({ key }) => {
    if (key?.startsWith(PREFIX)) tell(key.slice(PREFIX.length));
  });
  // A page that the Back button revives has heard nothing while it was away.
  addEventListener("pageshow", ({ persisted }) => persisted && tell(null));

  return {
    get,
    update,
    verdict,
    isUnreadable,
    isRefused,
    isDone: (id) => verdict(id)?.status === "right",
    onChange: (listener) => listeners.push(listener),
  };
})();
