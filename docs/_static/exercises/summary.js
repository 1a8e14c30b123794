// The panel at the foot of a chapter: what is done, and the ways to take work away or bring it.
function hazenSummary({ exercises, work, settings: { questions } }) {
  const { make, button, ask } = HazenElements;
  const score = make("strong", "");
  const status = Object.assign(make("p", "hazen-warning"), { role: "status" });

  async function clear() {
    const warning = make("p", "", "This deletes your answers to every chapter from this browser, and cannot be undone. Files that you downloaded stay in the Downloads folder: move or delete them yourself.");
    const deletion = "Delete my answers";
    const saving = make("p", "", button("Save a copy first", HazenWork.saveCourse));
    if ((await ask("Clear this computer?", [warning, saving], ["Cancel", deletion])) !== deletion) return;
    HazenAnswers.clear();
    status.textContent = "No answer of yours is left in this browser.";
  }

  function update() {
    const done = (several) => several.filter(({ id }) => HazenAnswers.isDone(id));
    const points = (several) => several.reduce((sum, { points }) => sum + points, 0);
    const [graded, practice] = [true, false].map((earns) => exercises.filter(({ points }) => points > 0 === earns));
    const parts = [
      graded.length && `Your work: ${done(graded).length} of ${graded.length} exercises right, for ${points(done(graded))} of ${points(graded)} points.`,
      practice.length && `Practice: ${done(practice).length} of ${practice.length} right.`,
      questions.length && `Questions: ${questions.filter(HazenQuestion.isRight).length} of ${questions.length} right.`,
    ];
    score.textContent = parts.filter(Boolean).join(" ");
  }

  HazenAnswers.onChange(update);
  update();
  const panel = make(
    "div",
    "hazen-summary",
    make("p", "", score),
    make("p", "", "Your answers are kept in this browser only. Download this chapter's answers as a notebook, to keep or to hand in. You can load that notebook on any computer."),
    make("div", "hazen-bar", ...work.controls(status)),
    status,
    make("p", "", "To move to another computer, save every chapter in one file, and load that. On a shared computer, clear your answers before you leave."),
    make("div", "hazen-bar", button("Save the whole course", HazenWork.saveCourse), button("Clear this computer", clear)),
  );
  return Object.assign(panel, { id: "your-work" });
}
