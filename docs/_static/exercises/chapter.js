// Brings a chapter's exercises, questions and written answers to life.
class HazenChapter {
  static SPARE_SECONDS = 15; // beyond Python's own limits, which give a better message

  constructor(settings, python) {
    this.settings = settings;
    this.progress = null;
    this.boxes = [];
    this.exercises = settings.boxes.filter((about) => !about.parts);
    this.python = python;
    python.watchers.push((share) => {
      this.progress = share;
      for (const box of this.boxes) box.showProgress(box === this.touched || box.running ? share : null);
    });
    this.work = new HazenWork(this);
    // All are found first, because a box takes its cells out of the page.
    const cell = (id) => document.getElementById(`cell-${id}`);
    const found = settings.boxes.map((about) => [about, cell(about.checkCell), cell(about.cell)]);
    for (const [about, checkCell, blankCell] of found) if (checkCell) this.addBox(about, checkCell, blankCell ?? checkCell);
    for (const element of document.querySelectorAll("[data-question]")) {
      new HazenQuestion(settings.questions.find(({ id }) => id === element.dataset.question), element, settings.styles);
    }
    if (location.protocol === "file:") return;
    for (const element of document.querySelectorAll("[data-writing]")) {
      hazenWritingBox(settings.writing.find(({ id }) => id === element.dataset.writing), element);
    }
    this.work.takeOver(document.querySelector(".btn-download-source-button"), "My work (.ipynb)");
    document.querySelector(".bd-article").append(hazenSummary(this));
  }

  // course.js has boxed what is under a heading such as "Exercise 1". An author may use no such heading.
  static frameOf(blankCell) {
    const boxed = blankCell.closest(".hazen-exercise:not([data-exercise])");
    if (boxed) return boxed;
    const frame = HazenElements.make("div", "hazen-exercise");
    blankCell.replaceWith(frame);
    frame.append(blankCell);
    return frame;
  }

  addBox(about, cell, blankCell) {
    const { make } = HazenElements;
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

  notebookLink() {
    return this.work.takeOver(HazenElements.make("a", ""), "a notebook with your work in it");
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
    return this.python.ask(request, 2 * Math.max(...limits) + HazenChapter.SPARE_SECONDS, signal);
  }
}
