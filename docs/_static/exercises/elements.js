// Making the parts of a page. Whatever a reader wrote, or their code printed, goes in as text.
const HazenElements = (() => {
  function make(tag, className, ...children) {
    const element = Object.assign(document.createElement(tag), className && { className });
    if (tag === "pre" || tag === "code") element.translate = false;
    if (tag === "pre") element.tabIndex = 0; // it may scroll
    element.append(...children);
    return element;
  }

  function button(label, action, className = "") {
    const element = make("button", `hazen-button ${className}`, label);
    element.addEventListener("click", action);
    return Object.assign(element, { type: "button" });
  }

  // It keeps its room while it is away, so that no other button moves under the pointer.
  const showIf = (element, isShown) => element.classList.toggle("hazen-away", !isShown);

  const withCode = (text) => String(text).split(/`([^`]+)`/).map((part, n) => (n % 2 ? make("code", "", part) : part));

  // The same box as judge/showing.py draws in a notebook.
  function verdictBox({ status, message }, styles) {
    const [heading, colour] = styles[Object.hasOwn(styles, status) ? status : "error"];
    const box = make("div", "hazen-check tex2jax_ignore mathjax_ignore", make("strong", "", heading), " ", ...withCode(message));
    box.style.setProperty("--verdict", colour);
    return box;
  }

  // Resolves to the label that was chosen. The first is the safe one, which Esc also gives.
  function ask(title, contents, labels) {
    // The second half of a double click on whatever opened it is no answer.
    const choices = labels.map((label) => button(label, ({ detail }) => detail < 2 && dialog.close(label)));
    const dialog = make("dialog", "hazen-dialog tex2jax_ignore mathjax_ignore", make("h2", "", title), ...contents);
    dialog.append(make("div", "hazen-bar", ...choices));
    dialog.ariaLabel = title;
    choices[0].autofocus = true;
    document.body.append(dialog);
    dialog.showModal();
    return new Promise((resolve) => {
      dialog.onclose = () => {
        dialog.remove();
        resolve(dialog.returnValue || labels[0]);
      };
    });
  }

  // The browser's own Undo would otherwise apply its old steps to the new text, or bring back what
  // somebody has cleared. It forgets them when the box leaves the page.
  function setText(input, text) {
    const [hadFocus, place] = [document.activeElement === input, document.createComment("")];
    input.replaceWith(place);
    input.value = text;
    place.replaceWith(input);
    if (hadFocus) input.focus({ preventScroll: true });
  }

  function save(name, text, type) {
    Object.assign(make("a", ""), { href: URL.createObjectURL(new Blob([text], { type })), download: name }).click();
  }

  // The buttons above an answer, and the warning that goes below it.
  function keeping({ id, blank }, noun, ...otherButtons) {
    const back = button(`Bring back earlier ${noun}`, () => HazenAnswers.bringBack(id, blank));
    const warning = make("p", "hazen-warning");
    const refresh = () => {
      showIf(back, HazenAnswers.get(id)?.earlier.length);
      warning.textContent = HazenAnswers.isRefused()
        ? "This browser is refusing storage, so your answers will not be saved. Download them before you leave the page."
        : HazenAnswers.isUnreadable(id)
          ? "An answer is stored here in a form that this edition cannot read. If you type, it is set aside, not deleted."
          : "";
    };
    HazenAnswers.onChange(refresh);
    refresh();
    return { tools: make("div", "hazen-tools", back, ...otherButtons), warning };
  }

  return { make, button, showIf, withCode, verdictBox, ask, setText, save, keeping };
})();
