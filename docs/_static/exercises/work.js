// A reader's work as a file: one chapter as its notebook, or the whole course. Out, and back in.
class HazenWork {
  static COURSE_FILE = "hazen-work.json";
  static NOTEBOOK = "application/x-ipynb+json";
  static LARGEST = 50 * 2 ** 20; // bytes
  static SECONDS_TO_READ = 60;

  constructor(chapter) {
    this.chapter = chapter;
    this.settings = chapter.settings;
    this.name = `${this.settings.chapter}.ipynb`;
    this.blanks = [...chapter.exercises, ...this.settings.writing, ...this.settings.questions];
  }

  get blankNotebook() {
    return new TextDecoder().decode(Uint8Array.from(atob(HAZEN_NOTEBOOK), (letter) => letter.charCodeAt(0)));
  }

  notebook() {
    const notebook = JSON.parse(this.blankNotebook);
    const cell = (id) => notebook.cells.find((each) => each.id === id);
    const lines = (text) => text.split(/(?<=\n)/);
    const checks = {};
    for (const { id, cell: place, blank } of this.blanks) {
      const code = HazenAnswers.get(id)?.code ?? blank;
      if (code !== blank) cell(place).source = lines(code);
    }
    for (const { id, checkCell } of this.settings.boxes.filter(({ id }) => HazenAnswers.isDone(id))) {
      // As a notebook would show it. If the grader does not agree, it tells the instructor.
      const text = `${this.settings.styles.right[0]} ${HazenAnswers.verdict(id).message}`;
      cell(checkCell).outputs.push({ output_type: "display_data", data: { "text/plain": lines(text) }, metadata: {} });
      checks[id] = HazenAnswers.get(id).checked;
    }
    notebook.metadata.hazen = { checks };
    return `${JSON.stringify(notebook, null, 1)}\n`;
  }

  download() {
    HazenElements.save(this.name, this.notebook(), HazenWork.NOTEBOOK);
  }

  // The buttons that download and load. How a load went is written in `status`.
  controls(status) {
    const { make, button } = HazenElements;
    const picker = Object.assign(make("input", ""), { type: "file" }); // any kind: phones do not know .ipynb
    picker.addEventListener("change", async () => {
      const [file] = picker.files;
      if (!file) return;
      status.textContent = `Reading ${file.name}. This can take a minute, if Python must start.`;
      status.textContent = await this.load(file).catch(({ message }) => `${file.name} was not loaded. ${message}`);
      picker.value = ""; // so that the same file can be chosen again
    });
    return [button("Download my work", () => this.download(), "hazen-main"), make("label", "hazen-button", "Load my work", picker)];
  }

  // Make a link give the reader's work, whether it is followed, dragged or saved from its menu.
  takeOver(link, label) {
    if (!link) return null;
    const point = () => {
      URL.revokeObjectURL(link.href);
      link.href = URL.createObjectURL(new Blob([this.notebook()], { type: HazenWork.NOTEBOOK }));
    };
    for (const use of ["pointerdown", "contextmenu", "click"]) link.addEventListener(use, point);
    (link.querySelector(".btn__text-container") ?? link).textContent = label;
    link.removeAttribute("target");
    return Object.assign(link, { href: `../_sources/chapters/${this.name}`, download: this.name });
  }

  static saveCourse() {
    const text = JSON.stringify({ hazenWork: 1, items: HazenAnswers.everything() }, null, 1);
    HazenElements.save(HazenWork.COURSE_FILE, text, "application/json");
  }

  // Resolves to what the reader should be told.
  async load(file) {
    if (file.size > HazenWork.LARGEST) throw new Error("It is too large to be a notebook of this course.");
    const content = await file.text().then(JSON.parse).catch(() => null);
    if (content?.hazenWork === undefined) return this.loadNotebook(file, content);
    if (content.hazenWork !== 1 || !content.items) throw new Error("It is damaged, or from a newer edition of the course.");
    const records = Object.entries(HazenAnswers.recordsIn(content.items));
    const unread = records.filter(([, record]) => !record).length;
    const told = await this.merge(records.filter(([, record]) => record));
    return unread ? `${told} ${unread} could not be read by this edition, and are still in the file.` : told;
  }

  async loadNotebook(file, content) {
    const { answers, earlier = {}, left } = this.answersAsDownloaded(content) ?? (await this.answersFoundByPython(file));
    const checks = content?.metadata?.hazen?.checks ?? {};
    const joined = this.settings.boxes.filter(({ id, parts }) => parts && checks[id]).map(({ id }) => [id, ""]);
    const others = (id) => (earlier[id] ?? []).map((code) => ({ code }));
    const records = [...Object.entries(answers), ...joined].map(([id, code]) => [id, { code, checked: checks[id], earlier: others(id) }]);
    const told = [await this.merge(records)];
    if (Object.values(earlier).flat().length) told.push("The notebook has more than one version of an answer: “Bring back” shows the others.");
    if (left) told.push(`${left === 1 ? "One other cell has" : `${left} other cells have`} no box here, so keep the file.`);
    return told.join(" ");
  }

  // If only the answers' own cells have changed, there is no need to wait for Python.
  answersAsDownloaded(content) {
    const { cells } = JSON.parse(this.blankNotebook);
    if (content?.cells?.length !== cells.length) return null;
    const answers = {};
    for (const [place, { id, source }] of cells.entries()) {
      const theirs = content.cells[place];
      const text = [theirs?.source].flat().join("").replace(/\r\n?/g, "\n");
      const about = this.blanks.find(({ cell }) => cell === id);
      if (theirs?.id !== id) return null;
      if (text === source.join("")) continue;
      if (!about || (!about.blank && text.includes(source.join("")))) return null;
      if (this.settings.questions.includes(about) && !HazenQuestion.read(text)) return null;
      answers[about.id] = text;
    }
    return { answers };
  }

  async answersFoundByPython(file) {
    const request = { file: await file.arrayBuffer(), notebook: this.blankNotebook, exercises: this.chapter.exercises };
    const reply = await this.chapter.python.ask(request, HazenWork.SECONDS_TO_READ);
    if (reply.answers) return reply;
    if (!reply.foreign) throw new Error(reply.unfinished ?? reply.problem);
    const page = Object.entries(this.settings.contents).find(([, ids]) => ids.some((id) => reply.foreign.includes(id)));
    const whose = page ? `${page[0].split("/").at(-1)}. Load it on that chapter's page` : "a chapter that this site does not have";
    throw new Error(`It is the notebook of ${whose}.`);
  }

  // Work that differs is never replaced unasked, and whichever is not chosen can be brought back.
  async merge(records) {
    const { make, ask } = HazenElements;
    const isWork = (id, record) => record?.code.trim() && record.code !== this.blanks.find((each) => each.id === id)?.blank;
    const differs = ([id, theirs]) => isWork(id, theirs) && isWork(id, HazenAnswers.get(id)) && theirs.code !== HazenAnswers.get(id).code;
    const [found, different] = [records.filter(([id, theirs]) => isWork(id, theirs) || theirs.earlier.length), records.filter(differs)];
    if (!found.length) return "The file holds no answers for this page, so nothing has changed.";
    const comparisons = different.map(([id, theirs]) => {
      const both = [make("p", "", "Here"), make("pre", "", HazenAnswers.get(id).code), make("p", "", "In the file"), make("pre", "", theirs.code)];
      return make("details", "", make("summary", "", make("code", "", this.blanks.find((each) => each.id === id)?.function ?? id)), ...both);
    });
    const counted = (several) => (several.length === 1 ? "1 answer" : `${several.length} answers`);
    const explanation = make("p", "", `For ${counted(different)}, the file differs from what is here. Whichever you choose, the other is kept: “Bring back”, above the answer, shows it.`);
    const [cancel, keep, use] = ["Cancel", "Keep what is here", "Use the file's"];
    const choice = different.length ? await ask("Which work do you want?", [explanation, ...comparisons], [cancel, keep, use]) : use;
    if (choice === cancel) return "Nothing was loaded.";
    for (const [id, theirs] of records) {
      const ours = HazenAnswers.get(id);
      const isOursKept = isWork(id, ours) && (!isWork(id, theirs) || (choice === keep && theirs.code !== ours.code));
      const versions = [ours, theirs].filter((each) => isWork(id, each));
      const isBetterChecked = ours?.code === theirs.code && HazenAnswers.isDone(id);
      HazenAnswers.replace(id, isOursKept || isBetterChecked ? ours : theirs, [...versions, ...(ours?.earlier ?? []), ...theirs.earlier]);
    }
    const loaded = choice === keep ? found.filter((each) => !different.includes(each)) : found;
    return `Loaded ${counted(loaded)}.${choice === keep ? ` Kept ${counted(different)} from here.` : ""}`;
  }
}
