// The reader's answers, in code or in words, kept in the browser by their ids.
//
// Format 1: "hazen:answer:<id>" holds {version: 1, code, checked, earlier}. After a check, `checked`
// is {verdict, basis}, and `basis` has the code of each answer that the verdict rests on, by id.
// `earlier`, if it is there, lists the {code, checked} that `code` has replaced, latest first.
const HazenAnswers = (() => {
  const VERSION = 1;
  let OURS = "hazen:";
  let PREFIX = `${OURS}answer:`;
  const MOST_EARLIER = 20;
  const unsaved = new Map(); // what the browser refused, which lasts as long as the page
  const listeners = [];
  let refusal; // tried once for each change, however many boxes and questions want to know

  function tell() {
    refusal = undefined;
    listeners.forEach((listener) => listener());
  }

  function stored(id) {
    try {
      return localStorage.getItem(PREFIX + id);
    } catch {
      return null;
    }
  }

  function storedNames() {
    try {
      return Object.keys(localStorage).filter((name) => name.startsWith(OURS));
    } catch {
      return [];
    }
  }

  const hasCode = (version) => typeof version?.code === "string";

  function parsed(text) {
    try {
      const record = JSON.parse(text);
      if (record.version !== VERSION || !hasCode(record)) return null;
      return { ...record, earlier: Array.isArray(record.earlier) ? record.earlier.filter(hasCode) : [] };
    } catch {
      return null;
    }
  }

  const get = (id) => unsaved.get(id) ?? parsed(stored(id));
  const isUnreadable = (id) => stored(id) !== null && !parsed(stored(id));
  const setAside = (id, text) => localStorage.setItem(`${OURS}set-aside:${id}:${Date.now()}`, text);

  function update(id, changes) {
    const record = { earlier: [], ...get(id), ...changes, version: VERSION };
    try {
      // It may be the work of a newer edition of the course, so it is never just overwritten.
      if (isUnreadable(id)) setAside(id, stored(id));
      localStorage.setItem(PREFIX + id, JSON.stringify(record));
      unsaved.delete(id);
    } catch {
      unsaved.set(id, record);
    }
    tell();
  }

  // Make `next` the answer, and keep each of `versions` so that it can be brought back.
  function replace(id, next, versions) {
    const byCode = new Map();
    for (const { code, checked } of versions) {
      const isKnown = byCode.get(code)?.checked;
      if (code.trim() && !isKnown) byCode.set(code, { code, checked: checked?.basis?.[id] === code ? checked : undefined });
    }
    const checked = next.checked ?? byCode.get(next.code)?.checked ?? get(id)?.checked;
    byCode.delete(next.code);
    update(id, { code: next.code, checked, earlier: [...byCode.values()].slice(0, MOST_EARLIER) });
  }

  // What was there is kept if it was right, or if most of it went at one stroke.
  function type(id, code, blank) {
    const before = get(id) ?? { code: blank, earlier: [] };
    const isPrecious = verdict(id)?.status === "right" || before.code.length > 2 * sharedLength(before.code, code) + 1;
    const kept = before.code !== blank && (isPrecious || (blank && code === blank)) ? [before] : [];
    replace(id, { code }, [...kept, ...before.earlier]);
  }

  function sharedLength(one, other) {
    const most = Math.min(one.length, other.length);
    let [start, end] = [0, 0];
    while (start < most && one[start] === other[start]) start++;
    while (start + end < most && one.at(-1 - end) === other.at(-1 - end)) end++;
    return start + end;
  }

  // What is there now goes to the back of the line, so pressing again and again shows them all.
  function bringBack(id, blank) {
    const now = get(id);
    const [next, ...rest] = now.earlier;
    if (next) replace(id, next, now.code === blank ? rest : [...rest, now]);
  }

  // The last verdict, unless the code that it was about has changed since.
  function verdict(id) {
    const checked = get(id)?.checked;
    const basis = Object.entries(checked?.basis ?? {});
    return basis.length && basis.every(([part, code]) => get(part)?.code === code) ? checked.verdict : null;
  }

  // Every item, exactly as it is stored, even one that this edition cannot read.
  function everything() {
    const items = storedNames().map((name) => [name, localStorage.getItem(name)]);
    return Object.fromEntries([...items, ...[...unsaved].map(([id, record]) => [PREFIX + id, JSON.stringify(record)])]);
  }

  function recordsIn(items) {
    const answers = Object.entries(items).filter(([name]) => name.startsWith(PREFIX));
    return Object.fromEntries(answers.map(([name, text]) => [name.slice(PREFIX.length), parsed(text)]));
  }

  function clear() {
    storedNames().forEach((name) => localStorage.removeItem(name));
    unsaved.clear();
    tell();
  }

  function refusesATrial() {
    try {
      localStorage.setItem("hazen-trial", "1");
      localStorage.removeItem("hazen-trial");
      return unsaved.size > 0;
    } catch {
      return true;
    }
  }

  addEventListener("storage", ({ key }) => (key === null || key.startsWith(PREFIX)) && tell());
  // A page that the Back button revives has heard nothing while it was away.
  addEventListener("pageshow", ({ persisted }) => persisted && tell());
  addEventListener("beforeunload", (event) => unsaved.size && event.preventDefault());

  return {
    ...{ get, update, replace, type, bringBack, verdict, everything, recordsIn, clear, isUnreadable },
    // A personal problem's work is apart from the course's, and from anyone else's.
    keepUnder: (name) => ([OURS, PREFIX] = [name, `${name}answer:`]),
    isRefused: () => (refusal ??= refusesATrial()),
    isDone: (id) => verdict(id)?.status === "right",
    onChange: (listener) => listeners.push(listener),
  };
})();
