// A small Python editor: a real textarea, laid over a coloured copy of its text.
// It is the course's own so that a site built without npm has it too.
class HazenEditor {
  static INDENT = "    ";
  static TOKENS = new RegExp(
    [
      /(?<comment>#.*)/,
      /(?<string>(?:\b[rbf]{1,2})?(?:"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?))/,
      /\b(?<keyword>False|None|True|and|as|assert|break|class|continue|def|del|elif|else|except|finally|for|from|global|if|import|in|is|lambda|nonlocal|not|or|pass|raise|return|try|while|with|yield)\b/,
      /\b(?<number>\d[\d_]*\.?\d*(?:e[-+]?\d+)?)/,
      /(?<call>[A-Za-z_]\w*(?=\())/,
      /\w+/,
    ]
      .map((pattern) => pattern.source)
      .join("|"),
    "g",
  );

  constructor(label) {
    this.element = document.createElement("div");
    this.element.className = "hazen-editor tex2jax_ignore mathjax_ignore";
    this.element.translate = false;
    this.element.innerHTML = `<div class="hazen-numbers" aria-hidden="true"></div>
      <div class="hazen-sheet"><div><div class="hazen-coloured" aria-hidden="true"></div>
      <textarea wrap="off" spellcheck="false" autocapitalize="off" autocomplete="off"
        autocorrect="off" writingsuggestions="false"></textarea></div></div>`;
    this.input = this.element.querySelector("textarea");
    this.input.setAttribute("aria-label", label);
    // Someone who is only tabbing through the page must not be caught here.
    this.tabIndents = false;
    this.onEdit = this.onRun = () => {};
    this.input.addEventListener("blur", () => (this.tabIndents = false));
    this.input.addEventListener("pointerdown", () => (this.tabIndents = true));
    this.input.addEventListener("keydown", (event) => this.onKey(event));
    this.input.addEventListener("beforeinput", (event) => this.onInput(event));
    this.input.addEventListener("input", () => {
      this.tabIndents = true;
      this.paint();
      if (!this.isTyping) this.onEdit();
    });
  }

  get code() {
    return this.input.value;
  }

  set code(text) {
    HazenElements.setText(this.input, text);
    this.paint();
  }

  // Buttons in place of the Tab key that a phone lacks, and a note on the keys for everyone else.
  keys(verb, id) {
    const { make, button } = HazenElements;
    const shifter = (label, direction) => {
      const key = button(label, () => this.shift(direction), "hazen-touch");
      key.addEventListener("pointerdown", (event) => event.preventDefault()); // keeps the keyboard up
      return key;
    };
    const note = make("span", "hazen-keys", `Ctrl+Enter ${verb}. Tab indents; Esc, then Tab, moves on.`);
    this.input.setAttribute("aria-describedby", (note.id = `keys-${id}`));
    return [shifter("Indent", 1), shifter("Outdent", -1), note];
  }

  // As if typed, so that Ctrl+Z undoes it.
  replace(from, to, text) {
    this.input.focus();
    this.input.setSelectionRange(from, to);
    if (from === to && !text) return;
    this.isTyping = true;
    if (!document.execCommand(text ? "insertText" : "delete", false, text)) {
      this.input.setRangeText(text, from, to, "end");
      this.input.dispatchEvent(new Event("input"));
    }
    this.isTyping = false;
    this.onEdit(); // once, though a browser may report each line
  }

  // Move the selected lines one step to the right or, with -1, to the left.
  shift(direction) {
    const { selectionStart: start, selectionEnd: end } = this.input;
    const from = this.lineStart(start);
    const to = `${this.code}\n`.indexOf("\n", Math.max(start, end - 1));
    const lines = this.code.slice(from, to);
    const moved = direction > 0 ? lines.replace(/^/gm, HazenEditor.INDENT) : lines.replace(/^ {1,4}/gm, "");
    this.replace(from, to, moved);
    const last = Math.max(from, end + moved.length - lines.length);
    this.input.setSelectionRange(start === end ? last : from, last);
  }

  markLine(number) {
    [...this.element.firstChild.children].forEach((each, place) => {
      each.classList.toggle("hazen-marked", place + 1 === number);
    });
  }

  lineStart(place) {
    return this.code.slice(0, place).lastIndexOf("\n") + 1;
  }

  onKey(event) {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      this.onRun();
    } else if (event.key === "Tab" && this.tabIndents && !event.ctrlKey && !event.altKey) {
      event.preventDefault();
      this.shift(event.shiftKey ? -1 : 1);
    } else if (!["Tab", "Shift"].includes(event.key)) {
      this.tabIndents = event.key !== "Escape";
    }
  }

  // A phone's keyboard does not name its keys, but it does say what it is about to insert.
  onInput(event) {
    if (this.isTyping || !event.cancelable) return;
    const { selectionStart: start, selectionEnd: end } = this.input;
    const before = this.code.slice(this.lineStart(start), start);
    const instead = (from, text) => {
      event.preventDefault();
      this.replace(from, end, text);
    };
    if (event.inputType === "insertLineBreak") {
      let indent = before.match(/^ */)[0];
      if (/^[^#]*[:([{]\s*(#.*)?$/.test(before)) indent += HazenEditor.INDENT;
      else if (/^ *(return|raise|break|continue|pass)\b.*(?<!,)$/.test(before)) indent = indent.slice(4);
      instead(start, `\n${indent}`);
    } else if (event.inputType === "deleteContentBackward" && start === end && /^ +$/.test(before)) {
      instead(start - (before.length % 4 || 4), "");
    } else if (event.inputType === "insertText" && /^[‘’“”„]$/.test(event.data)) {
      instead(start, "‘’".includes(event.data) ? "'" : '"');
    }
  }

  paint() {
    const piece = (text, kind, tag = "span") =>
      Object.assign(document.createElement(tag), { textContent: text, className: kind });
    const coloured = document.createDocumentFragment();
    let done = 0;
    for (const { 0: text, index, groups } of this.code.matchAll(HazenEditor.TOKENS)) {
      const kind = Object.keys(groups).find((name) => groups[name]);
      if (!kind) continue;
      coloured.append(this.code.slice(done, index), piece(text, `hazen-${kind}`));
      done = index + text.length;
    }
    coloured.append(`${this.code.slice(done)}\n`);
    this.element.querySelector(".hazen-coloured").replaceChildren(coloured);
    const numbers = document.createDocumentFragment();
    this.code.split("\n").forEach((_, place) => numbers.append(piece(place + 1, "", "div")));
    this.element.firstChild.replaceChildren(numbers);
    this.input.scrollTo(0, 0); // the sheet scrolls, so that the two layers stay together
  }
}
