// Finds a student's problem by their id, and lets them work on it and hand it in.
(() => {
  const { make, button, ask } = HazenElements;
  const [main, form] = ["main", "form"].map((name) => document.querySelector(name));
  const field = form.querySelector("input");
  const complaint = form.querySelector("[role=status]");

  // Only for as long as the tab is open, since the computer may be shared.
  function remembered(change) {
    const name = `hazen-problem:${new URL(".", location).pathname}`;
    try {
      if (change !== undefined) sessionStorage.setItem(name, JSON.stringify(change));
      return JSON.parse(sessionStorage.getItem(name));
    } catch {
      return null;
    }
  }

  // As `typed` in enrolling.py.
  const typed = (id) => id.normalize("NFKC").trim().toLowerCase().replace(/^#/, "").replace(/^0+(?=\d+$)/, "");

  async function fetched(name) {
    if (location.protocol === "file:") throw new Error("A page opened from a disk cannot do this. Publish the folder, or try it with hazen serve.");
    const response = await fetch(name, { cache: "no-cache" }).catch(() => null);
    if (!response?.ok) throw new Error("The problems could not be fetched. Check your connection, and try again.");
    return response.json();
  }

  async function open(id, title) {
    const settings = await fetched("class.json");
    const code = settings.codes[hazenSha256(`${settings.name} ${typed(id)}`).slice(0, 20)];
    if (!code) throw new Error("There is no problem for that id. Check it, or try another of your ids. If none works, ask your instructor to add you.");
    const weeks = await fetched(`problems/${code}.json`);
    if (!form.isConnected) return; // the button was pressed twice
    remembered({ id });
    HazenAnswers.keepUnder(`hazen-problem:${settings.name}:${code}:`);
    show(id.trim(), code, weeks, weeks.find((week) => week.title === title) ?? weeks.at(-1), settings);
  }

  // Loading the page again leaves nothing behind of one student, or one week, for the next.
  function switchTo(choice) {
    remembered(choice);
    location.reload();
  }

  class OwnWork extends HazenWork {
    constructor(week, weeks, code, id, python) {
      const settings = { ...week, chapter: id.replace(/[^\p{L}\p{N}@.+-]+/gu, "_"), boxes: [], contents: {} };
      super({ exercises: [], settings, python });
      Object.assign(this, { week, weeks, code });
      this.blanks.push(week.code);
    }

    get blankNotebook() {
      return this.week.notebook;
    }

    // The box for code gets every cell of the student's own, in order.
    async answersFoundByPython(file) {
      const { answers } = await super.answersFoundByPython(file);
      const sources = JSON.parse(await file.text()).cells.filter((cell) => cell.cell_type === "code").map(({ source }) => [source].flat().join(""));
      const own = sources.map((source) => source.replace(/^(ask\(.*\)(\s*#.*)?|from hazen_utils import ask)\s*$/gm, "").trim());
      return { answers: { ...answers, [this.week.code.id]: own.filter(Boolean).join("\n\n") } };
    }

    async load(file) {
      const text = file.size <= HazenWork.LARGEST ? await file.text() : "";
      const [, code] = /Problem code: `?([0-9A-F]{10})/.exec(text) ?? [];
      if (code && code !== this.code) throw new Error("It is the notebook of another student's problem, or of another assignment.");
      const other = this.weeks.find(({ title }) => title !== this.week.title && text.includes(`"# ${title}\\n`));
      if (other) throw new Error(`It is the notebook of “${other.title}”. Choose that under Questions, at the top of the page, and load it again.`);
      if (!text.includes("problem.")) throw new Error("It is not a notebook of this problem.");
      return super.load(file);
    }
  }

  function show(id, code, weeks, week, settings) {
    const python = new HazenPython(settings);
    const work = new OwnWork(week, weeks, code, id, python);
    const whose = make("p", "", "This problem is for the id ", make("strong", "", id), ". Make sure that it is yours: answers to anyone else's problem earn no marks.");
    const bar = make("div", "hazen-bar", button("Use another id", () => switchTo(null)));
    if (weeks.length > 1) {
      const choice = make("select", "", ...weeks.map(({ title }) => new Option(title, title, false, title === week.title)));
      choice.addEventListener("change", () => switchTo({ id, title: choice.value }));
      bar.append(make("label", "", "Questions ", choice));
    }
    remembered({ id, title: week === weeks.at(-1) ? undefined : week.title });
    const how = make("p", "", "Work in this page, or download the notebook at its foot and work in JupyterLab. Until your work is marked, you are told only whether each answer has the right form.");
    const heading = Object.assign(make("h1", "", week.title), { tabIndex: -1 });
    main.replaceChildren(heading, whose, bar, how);
    document.title = week.title;
    hazenProblem(main, week, python, settings);
    main.append(make("h2", "", "Hand it in"), handingIn(week, work));
    heading.focus();
  }

  function handingIn({ questions, writing }, work) {
    const count = make("strong", "");
    const status = Object.assign(make("p", "hazen-warning"), { role: "status" });
    function update() {
      const answered = questions.filter(({ id }) => HazenQuestion.read(HazenAnswers.get(id)?.code));
      const advice = writing.map(({ id }) => (HazenAnswers.get(id)?.code.trim() ? " Your advice is written." : " Your advice is not written yet."));
      count.textContent = `You have answered ${answered.length} of ${questions.length}.${advice.join("")}`;
    }
    async function clear() {
      const warning = make("p", "", "This deletes your work on this problem from this browser, and cannot be undone. Download it first. Files that you downloaded stay in the Downloads folder.");
      if ((await ask("Clear this computer?", [warning], ["Cancel", "Delete my work"])) === "Cancel") return;
      HazenAnswers.clear();
      switchTo(null);
    }
    HazenAnswers.onChange(update);
    update();
    return make(
      "div",
      "hazen-summary",
      make("p", "", count),
      make("p", "", "Nothing is sent from this page. Download your work, and hand that notebook in as your instructor has asked. You can also load it here, on any computer."),
      make("div", "hazen-bar", ...work.controls(status)),
      status,
      make("p", "", "Your work is kept in this browser, where anyone who knows your id could see it. On a shared computer, clear it before you leave."),
      make("div", "hazen-bar", button("Clear this computer", clear)),
    );
  }

  const attempt = (id, title) => open(id, title).catch(({ message }) => (complaint.textContent = message));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    complaint.textContent = "";
    attempt(field.value);
  });
  if (remembered()) attempt(remembered().id, remembered().title);
})();
