// One box of a chapter: an exercise with its editor, or a supplied function that joins answers up.
class HazenBox {
  // `about` is from the page's settings, `checkCell` calls `check`, and `blankCell` is for the answer.
  constructor(about, checkCell, blankCell, chapter) {
    const { make, button, showIf } = HazenElements;
    Object.assign(this, { about, chapter });
    this.invitation = checkCell.querySelector(".hazen-check") ?? "";
    this.checkButton = button(about.parts ? "Put it together" : "Check", () => this.check(), "hazen-main");
    this.stopButton = button("Stop", () => this.running?.abort());
    showIf(this.stopButton, false);
    this.bar = make("div", "hazen-bar", this.checkButton, this.stopButton);
    this.progress = Object.assign(make("progress", ""), { ariaLabel: "Starting Python" });
    this.activity = Object.assign(make("div", "hazen-activity"), { role: "status" });
    this.printed = make("div", "hazen-printed tex2jax_ignore mathjax_ignore");
    this.result = Object.assign(make("div", "hazen-result", this.invitation), { role: "status", ariaLive: "polite" });
    this.element = make("div", "hazen-work", this.bar, this.activity, this.result, this.printed);
    checkCell.querySelector(".cell_output")?.remove();
    if (about.parts) checkCell.after(this.element);
    else this.addEditor(checkCell, blankCell);
    HazenAnswers.onChange(() => this.refresh());
    this.refresh();
  }

  addEditor(checkCell, blankCell) {
    const { button, keeping } = HazenElements;
    const { id, blank } = this.about;
    const editor = (this.editor = new HazenEditor(`Your code for ${this.about.function}`));
    this.bar.append(...editor.keys("checks", id));
    // Reset is above the editor, far from the buttons that are pressed often.
    const reset = button("Reset", () => editor.code !== blank && editor.replace(0, editor.code.length, blank));
    const { tools, warning } = keeping(this.about, "code", reset);
    this.element.prepend(tools, editor.element);
    this.bar.after(warning);
    editor.onEdit = () => HazenAnswers.type(id, editor.code, blank);
    editor.onRun = () => this.check();
    for (const touch of ["focus", "input"]) editor.input.addEventListener(touch, () => this.chapter.warmUp(this));
    // The hints come after the verdict, so that the code and the verdict share a phone's screen.
    blankCell.replaceWith(this.element);
    checkCell.remove();
  }

  async check() {
    if (this.running) return;
    const { id, parts = [id] } = this.about;
    const answers = this.chapter.answers();
    this.setRunning(new AbortController());
    this.show(null);
    this.chapter.warmUp(this);
    this.showProgress(this.chapter.progress);
    const reply = await this.chapter.check({ task: id, parts, answers }, this.running.signal);
    this.setRunning(null);
    this.showProgress(null);
    const { status, message, evidence, mistake, line, notes, mended, used, unfinished } = reply;
    if (unfinished) {
      // It says nothing about the code, so the last verdict stands.
      const standing = HazenAnswers.isDone(id) ? "This answer still counts as right." : "Your work is still here.";
      this.show({ status: "error", message: `${unfinished} ${standing}` });
      this.shown = JSON.stringify(HazenAnswers.get(id)?.checked?.verdict); // or it would cover this at once
      return;
    }
    const isUntouched = this.editor && this.editor.code === answers[id];
    if (this.editor) answers[id] = mended;
    const basis = Object.fromEntries([...parts, ...used].map((each) => [each, answers[each]]));
    const code = !this.editor ? "" : isUntouched ? mended : this.editor.code;
    const checked = { verdict: { status, message, evidence, mistake, line, notes }, basis };
    const asPasted = isUntouched && code !== this.editor.code ? [{ code: this.editor.code }] : [];
    HazenAnswers.replace(id, { code, checked }, [...asPasted, ...(HazenAnswers.get(id)?.earlier ?? [])]);
    this.showPrinted(reply);
  }

  setRunning(controller) {
    if (!controller && document.activeElement === this.stopButton) this.checkButton.focus();
    this.running = controller;
    HazenElements.showIf(this.stopButton, controller);
    this.checkButton.ariaDisabled = this.element.ariaBusy = String(Boolean(controller));
  }

  // Catch up with what is stored, which another tab, or a file that was loaded, may have changed.
  refresh() {
    const { id, blank } = this.about;
    const record = HazenAnswers.get(id);
    const isCleared = this.wasStored && !record;
    if (isCleared) this.running?.abort(); // or its verdict would store the code again
    this.wasStored = Boolean(record);
    if (this.editor) {
      if (isCleared || (record?.code ?? blank) !== this.editor.code) this.editor.code = record?.code ?? blank;
      this.editor.markLine(HazenAnswers.verdict(id)?.line);
    }
    if (this.running) return;
    const verdict = record?.checked?.verdict;
    const isOutdated = verdict && !HazenAnswers.verdict(id);
    if (!verdict || (isOutdated && record.code === blank)) {
      this.shown = null;
      if (!this.invitation.isConnected) this.result.replaceChildren(this.invitation);
      this.printed.replaceChildren();
    } else if (this.shown !== JSON.stringify(verdict)) {
      this.show(verdict);
    }
    this.result.classList.toggle("hazen-outdated", Boolean(isOutdated && this.shown));
  }

  show(verdict) {
    const { make, withCode } = HazenElements;
    this.shown = JSON.stringify(verdict);
    this.result.classList.remove("hazen-outdated");
    this.printed.replaceChildren();
    if (!verdict) return this.result.replaceChildren();
    const box = HazenElements.verdictBox(verdict, this.chapter.settings.styles);
    if (verdict.mistake === "not in the page") box.append(" For the rest, use ", this.chapter.notebookLink(), ".");
    if (verdict.evidence) box.append(make("pre", "", verdict.evidence));
    if (verdict.notes) box.append(make("p", "hazen-note", ...withCode(verdict.notes)));
    this.result.replaceChildren(box);
  }

  showPrinted({ printed, printedInside }) {
    const { make } = HazenElements;
    const parts = { "Your code printed": printed, "Your function printed, on one of the check's inputs": printedInside };
    for (const [label, text] of Object.entries(parts)) {
      if (text) this.printed.append(make("p", "", label), make("pre", "", text));
    }
  }

  // `share` is how much of Python has been fetched, or null if it is not starting.
  showProgress(share) {
    const starting = share < 1 ? "Loading Python, once only…" : "Starting Python…";
    const words = share !== null ? starting : this.running ? "Checking…" : "";
    if (words !== this.activity.textContent) this.activity.replaceChildren(...(words ? [this.progress, words] : []));
    if (share > 0 && share < 1) this.progress.value = share;
    else this.progress.removeAttribute("value");
  }
}
