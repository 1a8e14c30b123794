// The box for a written answer, which a person will mark.
function hazenWritingBox(about, element) {
  const { make, keeping } = HazenElements;
  const { id, blank } = about;
  const input = Object.assign(make("textarea", ""), { id: `writing-${id}`, rows: 6, autocomplete: "off" });
  const label = Object.assign(make("label", "", "Your answer"), { htmlFor: input.id });
  const note = make("p", "hazen-keys", "It is kept as you type, and goes into the notebook that you download.");
  const { tools, warning } = keeping(about, "text");
  tools.prepend(label);
  element.replaceChildren(tools, input, note, warning);
  element.className = "hazen-writing";
  let wasStored = false;
  const refresh = () => {
    const record = HazenAnswers.get(id);
    const text = record?.code ?? blank;
    if (text !== input.value || (wasStored && !record)) HazenElements.setText(input, text);
    wasStored = Boolean(record);
  };
  input.addEventListener("input", () => HazenAnswers.type(id, input.value, blank));
  HazenAnswers.onChange(refresh);
  refresh();
}
