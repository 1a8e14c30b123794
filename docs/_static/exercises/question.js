// A question that takes a letter or a number. It needs no Python, and judges as judge/questions.py does.
//
// Its answer is kept as the notebook's cell, `ask("id", answer="B")  # first try: "A"`, and so is
// saved and loaded like any other. The record's `draft` is that text too, until Check is pressed.
class HazenQuestion {
  static VALUE = String.raw`"[A-Z]"|-?\d+(?:\.\d+)?(?:e[-+]?\d+)?`;
  static CELL = new RegExp(String.raw`^ask\("[^"]+", answer=(${this.VALUE})\)(?:  # first try: (${this.VALUE}))?$`);

  static read(code) {
    const [, last, first] = HazenQuestion.CELL.exec(code) ?? [];
    const value = (text) => (text.startsWith('"') ? text[1] : Number(text));
    return last && { last: value(last), first: first && value(first) };
  }

  // What was typed in place of a number, which a sealed question keeps.
  static unreadIn(code) {
    const [, text] = /^ask\("[^"]+", answer=("(?:[^"\\\n]|\\["\\])*")\)$/.exec(code) ?? [];
    return text ? JSON.parse(text) : "";
  }

  // The reply that was last checked, unless it has been changed since.
  static checked({ id }) {
    const record = HazenAnswers.get(id);
    return record && record.draft !== record.code ? HazenQuestion.read(record.code)?.last : undefined;
  }

  static fits(reply, known, { answer, within, share = 0 }) {
    if (known !== answer) share = Math.min(share, 0.005); // as in problems/problem.py
    return typeof known === "string" ? reply === known : Math.abs(reply - known) <= within * (1 + 1e-9) + Math.abs(known) * (share + 1e-9);
  }

  static isRight = (about) => HazenQuestion.fits(HazenQuestion.checked(about), about.answer, about);

  // As people type one: 0.25, 0,25, 25%, 1/4, £2,500 or 2 500.
  static numberIn(text, unit) {
    const plain = text.normalize("NFKC").replace(unit, "").replace(/[\s£$€]/g, "").replace(/[−–]/g, "-");
    const number = (part) => {
      const hasThousands = /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(part);
      const digits = hasThousands ? part.replaceAll(",", "") : part.replace(",", ".");
      return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(digits) ? Number(digits) : NaN;
    };
    const [top, bottom = "1", more] = plain.replace(/%$/, "").split("/");
    const value = Number((number(top) / number(bottom) / (plain.endsWith("%") ? 100 : 1)).toPrecision(12));
    return Number.isFinite(value) && more === undefined ? value : undefined;
  }

  constructor(about, element, styles) {
    const { make, button, keeping } = HazenElements;
    Object.assign(this, { about, styles });
    const text = Object.assign(make("div", "", ...element.childNodes), { id: `question-${about.id}` });
    const field = typeof about.answer === "string" ? this.choices(text) : this.numberBox();
    const { tools, warning } = keeping(about, "answer");
    const bar = make("div", "hazen-bar", button("Check", () => this.check(), "hazen-main"), ...tools.children);
    this.result = Object.assign(make("div", "hazen-result"), { role: "status", ariaLive: "polite" });
    element.append(text, field, bar, this.result, warning);
    (field.role ? field : this.inputs[0]).setAttribute(field.role ? "aria-labelledby" : "aria-describedby", text.id);
    field.addEventListener("input", () => this.keep(true));
    field.addEventListener("keydown", ({ key }) => key === "Enter" && this.check());
    this.holdBackExplanation(element);
    HazenAnswers.onChange(() => this.refresh());
    this.refresh();
  }

  choices(text) {
    const { make } = HazenElements;
    const items = [...text.querySelectorAll("li")].filter((item) => /^\s*[A-Z]\. /.test(item.textContent));
    const list = items[0].parentElement;
    const labels = items.map((item) => {
      const input = Object.assign(make("input", ""), { type: "radio", name: this.about.id, value: item.textContent.trim()[0], autocomplete: "off" });
      return make("label", "", input, make("span", "", ...(item.querySelector("p") ?? item).childNodes));
    });
    list.remove();
    this.inputs = labels.map((label) => label.firstChild);
    return Object.assign(make("div", "hazen-choices", ...labels), { role: "radiogroup" });
  }

  // Not type="number", which refuses a decimal comma in silence, and changes as the page is scrolled.
  numberBox() {
    const { make } = HazenElements;
    const { answer, wrong, unit, tolerance } = this.about;
    const mayBeNegative = [answer, ...wrong.map(([number]) => number)].some((number) => number < 0);
    const inputMode = mayBeNegative ? "text" : "decimal"; // a phone's number pad may have no minus
    this.inputs = [Object.assign(make("input", ""), { type: "text", inputMode, autocomplete: "off" })];
    return make("div", "hazen-number-box", make("label", "", "Your answer", this.inputs[0], unit), make("small", "", tolerance));
  }

  // A prediction's explanation stays away until the reader has made the prediction.
  holdBackExplanation(element) {
    const isPrediction = element.parentElement.id.startsWith("predict-");
    this.explanations = [];
    for (let next = element.nextElementSibling; isPrediction && next && !next.matches(".hazen-question"); next = next.nextElementSibling) {
      if (next.matches("details")) this.explanations.push(next);
    }
    this.promise = HazenElements.make("p", "hazen-promise", "The explanation appears here when you have checked your prediction.");
    this.explanations[0]?.before(this.promise);
  }

  get entered() {
    const [input] = this.inputs;
    return input.type === "radio" ? this.inputs.find(({ checked }) => checked)?.value : HazenQuestion.numberIn(input.value, this.about.unit);
  }

  // The first reply that was checked is never replaced: it is what a lecturer wants to know.
  firstTry() {
    return HazenQuestion.read(HazenAnswers.get(this.about.id)?.code)?.first ?? HazenQuestion.checked(this.about);
  }

  keep(isDraft) {
    const [last, first] = [this.entered, this.firstTry()];
    if (last === undefined) return this.show(null);
    const note = first !== undefined && (isDraft || first !== last) ? `  # first try: ${JSON.stringify(first)}` : "";
    this.code = `ask("${this.about.id}", answer=${JSON.stringify(last)})${note}`;
    this.shown = undefined;
    HazenAnswers.update(this.about.id, { code: this.code, draft: isDraft ? this.code : undefined });
  }

  check() {
    if (this.entered !== undefined) return this.keep(false);
    const message = this.inputs[0].type === "radio" ? "Choose an answer first." : "Type one number, such as 0.25 or 1/4.";
    this.show({ status: "not attempted", message });
  }

  // Catch up with what is stored, which another tab, or a file that was loaded, may have changed.
  refresh() {
    const code = HazenAnswers.get(this.about.id)?.code;
    if (code !== this.code) {
      const last = HazenQuestion.read(code)?.last;
      for (const input of this.inputs) {
        if (input.type === "radio") input.checked = input.value === last;
        else HazenElements.setText(input, last ?? HazenQuestion.unreadIn(code));
      }
    }
    const reply = HazenQuestion.checked(this.about);
    if (this.shown !== `${code} ${reply}`) this.show(reply === undefined ? null : this.verdictOn(reply));
    [this.code, this.shown] = [code, `${code} ${reply}`];
    this.promise.hidden = this.firstTry() !== undefined;
    for (const details of this.explanations) details.hidden = !this.promise.hidden;
  }

  echo(reply) {
    const { unit } = this.about;
    const shown = typeof reply === "string" ? reply : (reply + 0).toLocaleString("en", { maximumSignificantDigits: 10, useGrouping: false });
    return `You answered ${`${shown}${unit === "%" ? "" : " "}${unit}`.trim()}.`;
  }

  verdictOn(reply) {
    const { answer, right, wrong, hint } = this.about;
    if (typeof reply !== typeof answer) return null;
    const echo = this.echo(reply);
    if (HazenQuestion.fits(reply, answer, this.about)) return { status: "right", message: `${echo} ${right}` };
    const [known] = wrong.filter(([each]) => HazenQuestion.fits(reply, each, this.about)).sort(([a], [b]) => Math.abs(reply - a) - Math.abs(reply - b));
    if (known) return { status: "mistake", message: `${echo} ${known[1]}` };
    if (typeof reply === "string") return null; // a letter that is no option, from a notebook
    return { status: "wrong", message: `${echo} That is too ${reply > answer ? "high" : "low"}. ${hint}`.trim() };
  }

  show(verdict) {
    const { make, verdictBox, withCode } = HazenElements;
    const box = verdict && verdictBox(verdict, this.styles);
    if (typeof this.about.answer === "number" && ["mistake", "wrong"].includes(verdict?.status)) {
      box.append(make("details", "", make("summary", "", "Show the answer"), make("p", "", ...withCode(this.about.revealed))));
    }
    this.result.replaceChildren(box ?? "");
  }
}

// A question that will be marked later. What is handed in must be what the box shows.
class HazenSealedQuestion extends HazenQuestion {
  firstTry() {}

  // The reply is shown as it is typed, so that 12,345 is not taken for 12.345 unseen.
  keep() {
    if (this.entered !== undefined) return super.keep(false);
    const text = this.inputs[0].value.replace(/\p{C}/gu, " ").trim();
    this.code = text ? `ask("${this.about.id}", answer=${JSON.stringify(text)})` : this.about.blank;
    HazenAnswers.update(this.about.id, { code: this.code });
  }

  show(verdict) {
    const isUnread = this.entered === undefined && this.inputs[0].type === "text" && this.inputs[0].value.trim();
    super.show(isUnread ? { status: "error", message: "That cannot be read as a number, so it would earn nothing. Type one number, such as 1234.5, and no words." } : verdict);
  }

  verdictOn(reply) {
    return typeof reply === typeof this.about.answer ? { status: "noted", message: `${this.echo(reply)} ${this.about.sealed}` } : null;
  }
}
