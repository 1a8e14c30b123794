// One box of a chapter: an exercise with its editor, or a supplied function that joins answers up.
class HazenBox {
  // Everything that a reader wrote, or that their code printed, goes in through this, as text.
  static make(tag, className, ...children) {
    const element = Object.assign(document.createElement(tag), { className });
    element.append(...children);
    return element;
  }

  static button(label, action, className = "") {
    const button = HazenBox.make("button", `hazen-button ${className}`, label);
    button.addEventListener("click", action);
    return Object.assign(button, { type: "button" });
  }

  // `about` is from the page's settings, `checkCell` calls `check`, and `blankCell` is for the answer.
  constructor(about, checkCell, blankCell, chapter) {
    const { make, button } = HazenBox;
    Object.assign(this, { about, chapter });
    this.invitation = checkCell.querySelector(".hazen-check") ?? "";
    this.checkButton = button(about.parts ? "Put it together" : "Check", () => this.check(), "hazen-main");
    this.stopButton = Object.assign(button("Stop", () => this.running?.abort()), { hidden: true });
    this.bar = make("div", "hazen-bar", this.checkButton, this.stopButton);
    this.progress = Object.assign(make("progress", ""), { ariaLabel: "Starting Python" });
    this.activity = Object.assign(make("div", "hazen-activity"), { role: "status" });
    this.printed = make("div", "hazen-printed tex2jax_ignore mathjax_ignore");
    this.result = Object.assign(make("div", "hazen-result", this.invitation), { role: "status", ariaLive: "polite" });
    this.element = make("div", "hazen-work", this.bar, this.activity, this.result, this.printed);
    checkCell.querySelector(".cell_output")?.remove();
    if (about.parts) checkCell.after(this.element);
    else this.addEditor(checkCell, blankCell);
    this.refresh();
  }

  addEditor(checkCell, blankCell) {
    const { make, button } = HazenBox;
    const { id, blank } = this.about;
    const editor = (this.editor = new HazenEditor(`Your code for ${this.about.function}`));
    const shifter = (label, direction) => {
      const key = button(label, () => editor.shift(direction), "hazen-touch");
      key.addEventListener("pointerdown", (event) => event.preventDefault()); // keeps the keyboard up
      return key;
    };
    this.resetButton = button("Reset", () => this.reset());
    this.bar.append(shifter("Indent", 1), shifter("Outdent", -1), this.resetButton);
    const keys = make("span", "hazen-keys", "Ctrl+Enter checks. Tab indents; Esc, then Tab, moves on.");
    keys.id = `keys-${id}`;
    this.bar.append(keys);
    this.warning = make("p", "hazen-warning");
    this.element.prepend(editor.element);
    this.bar.after(this.warning);
    editor.code = blank;
    editor.input.setAttribute("aria-describedby", keys.id);
    editor.input.addEventListener("input", () => HazenAnswers.update(id, { code: editor.code }));
    editor.input.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.check();
    });
    for (const touch of ["focus", "input"]) editor.input.addEventListener(touch, () => this.chapter.warmUp(this));
    // The hints come after the verdict, so that the code and the verdict share a phone's screen.
    blankCell.replaceWith(this.element);
    checkCell.remove();
  }

  // A second press brings the work back, for a reader who has no Ctrl+Z.
  reset() {
    const { editor, about } = this;
    const isUndoing = editor.code === about.blank && this.beforeReset;
    if (!isUndoing && editor.code !== about.blank) this.beforeReset = editor.code;
    editor.replace(0, editor.code.length, isUndoing ? this.beforeReset : about.blank);
  }

  async check() {
    if (this.running) return;
    const { id, parts = [id] } = this.about;
    const answers = this.chapter.answers();
    const hadFocus = () => document.activeElement === this.stopButton;
    this.running = new AbortController();
    this.stopButton.hidden = false;
    this.checkButton.ariaDisabled = this.element.ariaBusy = "true";
    this.show(null);
    this.chapter.warmUp(this);
    this.showProgress(this.chapter.progress);
    const reply = await this.chapter.check({ task: id, parts, answers }, this.running.signal);
    this.running = null;
    if (hadFocus()) this.checkButton.focus();
    this.stopButton.hidden = true;
    this.checkButton.ariaDisabled = this.element.ariaBusy = "false";
    this.showProgress(null);
    const { status, message, evidence, mistake, line, used = [] } = reply;
    const verdict = { status, message, evidence, mistake, line };
    const basis = Object.fromEntries([...parts, ...used].map((each) => [each, answers[each]]));
    HazenAnswers.update(id, { code: this.editor?.code ?? "", checked: { verdict, basis } });
    this.showPrinted(reply);
  }

  // Catch up with what is stored, which another tab may have changed.
  refresh() {
    const { id, blank } = this.about;
    const record = HazenAnswers.get(id);
    if (this.editor) {
      if (record && record.code !== this.editor.code) this.editor.code = record.code;
      this.resetButton.textContent = this.editor.code === blank && this.beforeReset ? "Undo" : "Reset";
      this.editor.markLine(HazenAnswers.verdict(id)?.line);
      this.warning.textContent = HazenAnswers.isRefused()
        ? "This browser is refusing storage, so your answers will not be saved. Download them before you leave the page."
        : HazenAnswers.isUnreadable(id)
          ? "An answer is stored here in a form that this edition cannot read. If you type, it is set aside, not deleted."
          : "";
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

  // The same box as judge/showing.py draws in a notebook.
  show(verdict) {
    const { make } = HazenBox;
    this.shown = JSON.stringify(verdict);
    this.result.classList.remove("hazen-outdated");
    this.printed.replaceChildren();
    if (!verdict) return this.result.replaceChildren();
    const { styles } = this.chapter.settings;
    const [heading, colour] = styles[verdict.status] ?? styles.error;
    const words = String(verdict.message).split(/`([^`]+)`/).map((text, n) => (n % 2 ? make("code", "", text) : text));
    const box = make("div", "hazen-check tex2jax_ignore mathjax_ignore", make("strong", "", heading), " ", ...words);
    box.style.setProperty("--verdict", colour);
    if (verdict.mistake === "not in the page") box.append(" For the rest, use ", this.chapter.notebookLink(), ".");
    if (verdict.evidence) box.append(Object.assign(make("pre", "", verdict.evidence), { tabIndex: 0 }));
    this.result.replaceChildren(box);
  }

  showPrinted({ printed, printedInside }) {
    const { make } = HazenBox;
    const parts = { "Your code printed": printed, "Your function printed, on one of the check's inputs": printedInside };
    for (const [label, text] of Object.entries(parts)) {
      if (text) this.printed.append(make("p", "", label), Object.assign(make("pre", "", text), { tabIndex: 0 }));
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
