// Brings a chapter's exercises to life, and gives the reader their work as a notebook.
class HazenChapter {
  static SPARE_SECONDS = 15; // beyond Python's own limits, which give a better message

  constructor(settings) {
    this.settings = settings;
    this.progress = null;
    this.boxes = [];
    this.exercises = settings.boxes.filter((about) => !about.parts);
    this.python = new HazenPython(settings, (share) => {
      this.progress = share;
      for (const box of this.boxes) box.showProgress(box === this.touched || box.running ? share : null);
    });
    // All are found first, because a box takes its cells out of the page.
    const cell = (id) => document.getElementById(`cell-${id}`);
    const found = settings.boxes.map((about) => [about, cell(about.checkCell), cell(about.cell)]);
    for (const [about, checkCell, blankCell] of found) if (checkCell) this.addBox(about, checkCell, blankCell ?? checkCell);
    if (location.protocol !== "file:") this.addSummary();
    HazenAnswers.onChange(() => this.boxes.forEach((box) => box.refresh()));
  }

  // course.js has boxed what is under a heading such as "Exercise 1". An author may use no such heading.
  static frameOf(blankCell) {
    const boxed = blankCell.closest(".hazen-exercise:not([data-exercise])");
    if (boxed) return boxed;
    const frame = HazenBox.make("div", "hazen-exercise");
    blankCell.replaceWith(frame);
    frame.append(blankCell);
    return frame;
  }

  addBox(about, cell, blankCell) {
    const { make } = HazenBox;
    if (!about.parts) HazenChapter.frameOf(blankCell).dataset.exercise = about.id;
    if (about.needs) {
      const why = `This exercise needs ${about.needs}, which a web page does not have. Do it in `;
      cell.after(make("p", "hazen-note", why, this.notebookLink(), "."));
    } else if (location.protocol === "file:") {
      const how = "A page opened from a disk cannot run Python. To do this in the page, run ";
      const link = Object.assign(make("a", "", "set-up page"), { href: "../docs/setup.html" });
      cell.after(make("p", "hazen-note", how, make("code", "", "hazen serve"), ", as the ", link, " explains."));
    } else {
      this.boxes.push(new HazenBox(about, cell, blankCell, this));
    }
  }

  addSummary() {
    const { make, button } = HazenBox;
    const [score, problem] = [make("p", ""), Object.assign(make("p", "hazen-warning"), { role: "status" })];
    const save = async () => {
      problem.textContent = "";
      await this.download().catch(() => {
        problem.textContent = "The notebook could not be fetched. Check your connection, and try again.";
      });
    };
    const advice = make("p", "", "Your answers are kept in this browser only. Download them as a notebook, to keep or to hand in.");
    const panel = make("div", "hazen-summary", score, advice, button("Download my work", save, "hazen-main"), problem);
    document.querySelector(".bd-article").append(panel);
    const update = () => {
      const done = this.exercises.filter(({ id }) => HazenAnswers.isDone(id));
      const points = (several) => several.reduce((sum, { points }) => sum + points, 0);
      const words = `${done.length} of ${this.exercises.length} exercises right, for ${points(done)} of ${points(this.exercises)} points.`;
      score.replaceChildren(make("strong", "", `Your work: ${words}`));
    };
    HazenAnswers.onChange(update);
    update();
  }

  get notebookAddress() {
    return `../_sources/chapters/${this.settings.chapter}.ipynb`;
  }

  notebookLink() {
    const link = HazenBox.make("a", "", "the chapter's notebook");
    return Object.assign(link, { href: this.notebookAddress, download: `${this.settings.chapter}.ipynb` });
  }

  answers() {
    return Object.fromEntries(this.exercises.map(({ id, blank }) => [id, HazenAnswers.get(id)?.code ?? blank]));
  }

  warmUp(box) {
    this.touched = box;
    this.python.start();
  }

  check(request, signal) {
    const limits = this.exercises.filter(({ id }) => request.parts.includes(id)).map(({ seconds }) => seconds);
    return this.python.check(request, 2 * Math.max(...limits) + HazenChapter.SPARE_SECONDS, signal);
  }

  async download() {
    const notebook = await (await fetch(`${this.notebookAddress}?v=${this.settings.version}`)).json();
    const answers = this.answers();
    for (const { id, cell } of this.exercises) {
      notebook.cells.find((each) => each.id === cell).source = answers[id].split(/(?<=\n)/);
    }
    const file = new Blob([`${JSON.stringify(notebook, null, 1)}\n`], { type: "application/x-ipynb+json" });
    Object.assign(this.notebookLink(), { href: URL.createObjectURL(file) }).click();
  }
}
